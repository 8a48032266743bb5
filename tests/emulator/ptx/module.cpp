#include "ptx/module.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "ptx/opcode.hpp"
#include "ptx/tokens.hpp"

namespace weibullkit::emulator {
namespace {

struct Scope {
  std::map<std::string_view, RegisterIndex> registers;
  std::set<std::string_view> register_families;  // %r<9> declares %r0 to %r8, which get an index when used.
  std::map<std::string_view, Variable> variables;
};

struct Declaration {
  std::string_view name;
  std::size_t alignment = 1;
  std::size_t item_size = 0;
  std::size_t size = 0;
};

class ModuleParser {
 public:
  explicit ModuleParser(std::string_view ptx) : tokens_(ptx) {
    scopes_.emplace_back().registers = {{"_", discarded},
                                        {"%tid.x", thread_index},
                                        {"%ctaid.x", block_index},
                                        {"%ntid.x", block_size},
                                        {"%nctaid.x", grid_size}};
  }

  Module parse() {
    while (!tokens_.peek().empty()) parse_directive(tokens_.take());
    for (const auto& [name, function] : module_.functions) {
      for (const Call& call : function.calls) {
        if (call.callee == name || !module_.functions.contains(call.callee))
          tokens_.refuse("call of", call.callee);
      }
    }
    constexpr std::size_t widest_access = 16;
    place(module_.local_bytes, {.alignment = widest_access}, local_window);
    return std::move(module_);
  }

 private:
  void parse_directive(std::string_view word) {
    if (word == ".version" || word == ".target" || word == ".address_size") {
      tokens_.take();
    } else if (word == ".entry" || word == ".func") {
      parse_function(word == ".entry");
    } else if (word == ".global" || word == ".const") {
      parse_constant();
    } else if (word == ".extern" && tokens_.take_if(".shared")) {
      scopes_.back().variables[parse_declaration().name] = {};
      tokens_.expect(";");
    } else if (word != ".visible" && word != ".weak" && word != ".extern") {
      tokens_.refuse("directive", word);
    }
  }

  Declaration parse_declaration() {
    Declaration declared;
    while (tokens_.peek().starts_with('.')) {
      const std::string_view word = tokens_.take();
      if (word == ".align") {
        const std::size_t alignment = tokens_.take_number();
        if (declared.item_size == 0)
          declared.alignment = alignment;  // After the type, it is a pointer's target's.
      } else if (const std::optional<Type> type = type_named(word.substr(1))) {
        declared.item_size = type->bits / 8;
      } else if (word != ".ptr") {
        tokens_.refuse("attribute", word);
      }
    }
    declared.alignment = std::max(declared.alignment, declared.item_size);
    declared.name = tokens_.take();
    declared.size = declared.item_size;
    if (tokens_.take_if("[")) {
      declared.size *= tokens_.is_at_number() ? tokens_.take_number() : 0;
      tokens_.expect("]");
    }
    return declared;
  }

  /// Puts a variable after the `used` bytes of a window.
  Variable place(std::size_t& used, const Declaration& declared, Window window) {
    const std::size_t offset = (used + declared.alignment - 1) / declared.alignment * declared.alignment;
    used = offset + declared.size;
    return scopes_.back().variables[declared.name] = {start_of(window) + offset, declared.size};
  }

  void parse_constant() {
    const Declaration declared = parse_declaration();
    std::size_t used = module_.constants.size();
    std::size_t next = place(used, declared, constant_window).address - start_of(constant_window);
    module_.constants.resize(used);
    if (tokens_.take_if("=")) {
      const bool is_list = tokens_.take_if("{");
      do {
        std::uint64_t item = tokens_.take_number();
        for (std::size_t k = 0; k < declared.item_size; ++k, item >>= 8) {
          module_.constants.at(next++) = static_cast<std::byte>(item);
        }
      } while (tokens_.take_if(","));
      if (is_list) tokens_.expect("}");
    }
    tokens_.expect(";");
  }

  std::vector<Variable> parse_parameters(bool of_kernel) {
    std::vector<Variable> parameters;
    std::size_t argument_bytes = 0;
    if (!tokens_.take_if("(")) return parameters;
    while (!tokens_.take_if(")")) {
      tokens_.expect(".param");
      parameters.push_back(of_kernel ? place(argument_bytes, parse_declaration(), argument_window)
                                     : place(module_.local_bytes, parse_declaration(), local_window));
      tokens_.take_if(",");
    }
    return parameters;
  }

  void parse_function(bool is_kernel) {
    scopes_.emplace_back();
    function_ = {.is_kernel = is_kernel, .results = parse_parameters(false)};
    const std::string name(tokens_.take());
    function_.parameters = parse_parameters(is_kernel);
    while (tokens_.peek() == ".maxntid" || tokens_.peek() == ".minnctapersm") {
      const bool limits_threads = tokens_.take() == ".maxntid";
      std::uint64_t product = tokens_.take_number();
      while (tokens_.take_if(",")) product *= tokens_.take_number();
      if (limits_threads) function_.most_threads = static_cast<unsigned>(product);
    }
    if (!tokens_.take_if(";")) {
      tokens_.expect("{");
      parse_block();
      for (const auto& [index, label] : std::exchange(branches_, {})) {
        if (!labels_.contains(label)) tokens_.refuse("label", label);
        function_.instructions[index].target = labels_[label];
      }
      labels_.clear();
      module_.functions[name] = std::move(function_);
    }
    scopes_.pop_back();
  }

  void parse_block() {
    scopes_.emplace_back();
    for (std::string_view word = tokens_.take(); word != "}"; word = tokens_.take()) {
      if (word == "{") {
        parse_block();
      } else if (tokens_.take_if(":")) {
        if (!labels_.emplace(word, function_.instructions.size()).second)
          tokens_.refuse("second label", word);
      } else {
        parse_statement(word);
        tokens_.expect(";");
      }
    }
    scopes_.pop_back();
  }

  void parse_statement(std::string_view word) {
    if (word == ".pragma") {
      while (tokens_.peek() != ";") tokens_.take();
    } else if (word == ".local" || word == ".param") {
      place(module_.local_bytes, parse_declaration(), local_window);
    } else if (word == ".reg") {
      tokens_.take();
      do {
        declare_register(tokens_.take());
      } while (tokens_.take_if(","));
    } else {
      function_.instructions.push_back(parse_instruction(word));
    }
  }

  void declare_register(std::string_view name) {
    if (tokens_.take_if("<")) {
      scopes_.back().register_families.insert(name);
      tokens_.take_number();
      tokens_.expect(">");
    } else {
      scopes_.back().registers[name] = module_.registers++;
    }
  }

  Instruction parse_instruction(std::string_view opcode) {
    Instruction instruction{.counted_as = Class::branch, .line = tokens_.line()};
    if (opcode == "@") {
      instruction.guard_is_negated = tokens_.take_if("!");
      instruction.guard = parse_value();
      opcode = tokens_.take();
    }
    if (opcode == "ret") {
      instruction.flow = Flow::leave;
    } else if (opcode == "bra" || opcode == "bra.uni") {
      instruction.flow = Flow::branch;
      branches_.emplace_back(function_.instructions.size(), tokens_.take());
    } else if (opcode == "call" || opcode == "call.uni") {
      instruction.flow = Flow::call;
      instruction.target = function_.calls.size();
      function_.calls.push_back(parse_call());
    } else if (opcode == "trap") {
      instruction.action = [](const Instruction&, Warp&, LaneMask) { throw Violation("the kernel trapped"); };
    } else {
      instruction.counted_as = Class::integer;
      if (opcode.starts_with("mov") && tokens_.peek() == "{") instruction.variant = 1;
      parse_operands(instruction);
      if (!decode(opcode, instruction)) tokens_.refuse("instruction", opcode);
    }
    return instruction;
  }

  Call parse_call() {
    const auto parse_variables = [&] {
      std::vector<Variable> variables;
      if (!tokens_.take_if("(")) return variables;
      for (; !tokens_.take_if(")"); tokens_.take_if(",")) variables.push_back(variable_named(tokens_.take()));
      return variables;
    };
    Call call{.results = parse_variables()};
    tokens_.take_if(",");
    call.callee = tokens_.take();
    tokens_.take_if(",");
    call.arguments = parse_variables();
    return call;
  }

  void parse_operands(Instruction& instruction) {
    for (; tokens_.peek() != ";"; tokens_.take_if(",")) {
      const bool is_address = tokens_.take_if("[");
      tokens_.take_if("{");
      instruction.operands.at(instruction.operand_count++) = parse_value();
      if (is_address && tokens_.take_if("+"))
        instruction.offset = static_cast<std::int64_t>(tokens_.take_number());
      tokens_.take_if(is_address ? "]" : "}");
    }
  }

  RegisterIndex parse_value() {
    if (tokens_.is_at_number()) return literal(tokens_.take_number());
    const std::string_view name = tokens_.take();
    const std::string_view family = name.substr(0, name.find_last_not_of("0123456789") + 1);
    for (std::size_t depth = scopes_.size(); depth-- > 0;) {
      auto& scope = scopes_[depth];
      if (const auto found = scope.registers.find(name); found != scope.registers.end()) return found->second;
      if (scope.register_families.contains(family)) return scope.registers[name] = module_.registers++;
    }
    return literal(variable_named(name).address);
  }

  Variable variable_named(std::string_view name) const {
    for (std::size_t depth = scopes_.size(); depth-- > 0;) {
      auto& scope = scopes_[depth];
      if (const auto found = scope.variables.find(name); found != scope.variables.end()) return found->second;
    }
    tokens_.refuse("operand", name);
  }

  RegisterIndex literal(std::uint64_t bits) {
    const auto [entry, is_new] = module_.literals.try_emplace(bits, module_.registers);
    if (is_new) ++module_.registers;
    return entry->second;
  }

  Tokens tokens_;
  Module module_;
  std::vector<Scope> scopes_;
  Function function_;
  std::map<std::string_view, std::size_t> labels_;
  std::vector<std::pair<std::size_t, std::string_view>> branches_;
};

}  // namespace

Module parse_module(std::string_view ptx) { return ModuleParser(ptx).parse(); }

}  // namespace weibullkit::emulator
