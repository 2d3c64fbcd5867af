package dev.sched.runtime.graph;

/**
 * {@code lower <= form <= upper}, wherever the guard is 1.
 *
 * @param form has no constant; has no terms either where the constraint can never hold
 * @param guard is 0 or 1 at every feasible point; {@link Affine#ONE} for a plain constraint
 * @param origin the builder's tag for the requirement, shared by all its steps
 * @param stage its time step, or {@link Problem#NO_STAGE}
 */
public record Constraint(
    Affine form, double lower, double upper, Affine guard, int origin, int stage) {
  public boolean isGuarded() {
    return !guard.isConstant();
  }

  Constraint shifted(int places, int toStage) {
    return new Constraint(
        form.shifted(places), lower, upper, guard.shifted(places), origin, toStage);
  }
}
