package dev.sched.compiler.check.warn;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.LinearSystem;
import dev.sched.grammar.Diagnostic;
import java.util.Optional;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SchurTransformer;

/** Whether a linear block's response grows without end. An integrator is not counted. */
final class Stability {
  /** Rounding moves a triple pole on the boundary by about the cube root of 1e-16. */
  private static final double TOLERANCE = 2e-5;

  private Stability() {}

  static Optional<Diagnostic> check(Definition.Dynamics block) {
    LinearSystem system = block.system();
    if (system.a().length == 0) {
      return Optional.empty();
    }
    double[][] schur;
    try {
      schur = new SchurTransformer(MatrixUtils.createRealMatrix(system.a())).getT().getData();
    } catch (MathRuntimeException e) {
      // The iteration did not converge, so nothing is known to warn of.
      return Optional.empty();
    }
    double radius = 0;
    double growth = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < schur.length; i++) {
      double real = schur[i][i];
      double square = 0;
      if (i + 1 < schur.length && schur[i + 1][i] != 0) {
        // A 2 by 2 block has the eigenvalues real +- sqrt(square).
        double half = (schur[i][i] - schur[i + 1][i + 1]) / 2;
        square = half * half + schur[i + 1][i] * schur[i][i + 1];
        real -= half;
        i++;
      }
      double root = Math.sqrt(Math.abs(square));
      radius = Math.max(radius, square < 0 ? Math.hypot(real, root) : Math.abs(real) + root);
      growth = Math.max(growth, square < 0 ? real : real + root);
    }
    if (system.discrete()
        ? radius <= 1 + TOLERANCE
        : growth <= TOLERANCE * Math.max(radius, system.seconds() / 3600)) {
      return Optional.empty();
    }
    String name = block.name().substring(0, block.name().lastIndexOf('.'));
    String pole =
        system.discrete()
            ? "of size " + Wording.number(radius) + ", outside the unit circle"
            : "with the positive real part " + Wording.number(growth);
    return Optional.of(
        Diagnostic.warning(
                "unstable-block",
                block.head().span(),
                "`" + name + "` is unstable: it has a pole " + pole)
            .withHelp("check the signs, and whether the model is `discrete` or `continuous`"));
  }
}
