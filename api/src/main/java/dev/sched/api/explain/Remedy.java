package dev.sched.api.explain;

import dev.sched.api.text.Breach;
import java.util.List;

/**
 * A way to mend an infeasible model.
 *
 * @param rules those that give way
 * @param breaches how the mended schedule breaks the model as it stands
 * @param least whether it is proven that no smaller change of that rule will do
 * @param whole whether it mends the whole model, and not only the conflict
 */
public record Remedy(List<Rule> rules, List<Breach> breaches, boolean least, boolean whole) {}
