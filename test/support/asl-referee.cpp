// What the AMPL solver library makes of a file, as JSON.
//   asl-referee model STUB       its sides, and each row and the objective at 0 and at each unit vector
//   asl-referee binary STUB TO   writes it again in the binary form
//   asl-referee solution STUB    reads STUB.sol
//   asl-referee ending STUB N    writes STUB.sol with that code, and no solution
#include <cmath>
#include <string>
#include <vector>
#define NO_STDIO1
#include "asl.h"

static void print(const char *name, const double *values, int count) {
  printf("\"%s\":[", name);
  for (int at = 0; values && at < count; at++)
    printf(std::isinf(values[at]) ? "%s%.0fe999" : "%s%.17g", at ? "," : "",
           std::isinf(values[at]) ? std::copysign(1, values[at]) : values[at]);
  printf("],");
}

int main(int, char **words) {
  const std::string task = words[1];
  ASL *asl = ASL_alloc(ASL_read_fg);
  FILE *file = jac0dim(words[2], (fint)std::string(words[2]).size());
  if (task == "binary")
    return fg_wread(file, ASL_keep_all_suffixes) || fg_write(words[3], 0, ASL_write_binary);

  fg_read(file, 0);
  if (task == "ending") {
    amplflag = 1;
    solve_result_num = atoi(words[3]);
    write_sol("message", 0, 0, 0);
    return 0;
  }
  printf("{");
  if (task == "solution") {
    double *values = 0, *duals = 0;
    if (!read_soln(&values, &duals)) return 1;
    print("values", values, n_var);
    print("duals", duals, n_con);
    printf("\"code\":%d}", solve_result_num);
    return 0;
  }
  std::vector<double> levels;
  for (int unit = -1; unit < n_var; unit++) {
    std::vector<double> point(n_var), rows(n_con);
    if (unit >= 0) point[unit] = 1;
    conval(point.data(), rows.data(), 0);
    levels.insert(levels.end(), rows.begin(), rows.end());
    levels.push_back(objval(0, point.data(), 0));
  }
  print("levels", levels.data(), levels.size());
  print("bounds", LUv, 2 * n_var);
  print("sides", LUrhs, 2 * n_con);
  printf("\"isMaximizing\":%s}", objtype[0] ? "true" : "false");
}
