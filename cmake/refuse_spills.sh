# shellcheck shell=sh
# Runs a compiler, and fails if ptxas warns that it spilled registers. ptxas's own -Werror would be stored with
# the PTX, and a newer GPU's driver would then refuse the kernels over any warning.
said=$("$@" 2>&1)
status=$?
[ -z "$said" ] || printf '%s\n' "$said" >&2
case $said in
  *'Registers are spilled'*)
    echo 'error: a kernel spills registers. Simplify its model, or build with -DWEIBULLKIT_CUDA=OFF' >&2
    exit 1
    ;;
esac
exit $status
