// A solver that is an MPI program itself. `mpi_solver SLOPE` writes force = SLOPE × time to out.csv.
#include <mpi.h>

#include <fstream>
#include <iomanip>
#include <string>

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0)
    std::ofstream("out.csv") << "time,force\n0,0\n4," << std::setprecision(17) << 4 * std::stod(argv[1])
                             << '\n';
  return MPI_Finalize();
}
