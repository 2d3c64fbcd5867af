"""Prints, for each exported file, the optimum that HiGHS and SCIP find in it."""
import pathlib
import sys

import highspy
import pyscipopt

for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    if path.suffix in (".mps", ".lp"):
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 1e-7)
        if highs.readModel(str(path)) == highspy.HighsStatus.kError:
            sys.exit(f"HiGHS cannot read {path.name}")
        highs.run()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        print("RESULT", path.name, "highs", highs.getObjectiveValue() if optimal else "NaN")
    if path.suffix in (".mps", ".lp", ".nl"):
        scip = pyscipopt.Model()
        scip.hideOutput()
        scip.readProblem(str(path))
        scip.setParam("limits/gap", 1e-6)
        scip.optimize()
        optimal = scip.getStatus() in ("optimal", "gaplimit")
        print("RESULT", path.name, "scip", scip.getObjVal() if optimal else "NaN")
