"""The same plants for MAiNGO, SCIP and Pyomo with HiGHS. Nothing here calls Sched."""
