package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Linear dynamics, z = C x + D w, driven by inputs that are held over each sample. */
public final class StateSpace {
  /** Under a steady drive the states stay inline, for at most this many samples. */
  private static final int LONGEST_INLINE = 32;

  private final double[][] a;
  private final double[][] b;
  private final double[] c;
  private final double[] d;
  private final Map<Double, double[][]> transitions = new HashMap<>();
  private double timeUnit;
  private double delay;
  private double[] initial;
  private double[][] pastDrives = {};

  /** A discrete system at rest: x[k + 1] = A x[k] + B w[k]. */
  public StateSpace(double[][] a, double[][] b, double[] c, double[] d) {
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    initial = new double[c.length];
  }

  /** Reads A and B as derivatives per the given seconds, to be discretised exactly. */
  public StateSpace continuous(double perSeconds) {
    timeUnit = perSeconds;
    return this;
  }

  public StateSpace delayed(double seconds) {
    delay = seconds;
    return this;
  }

  /** Starts from these states, after these samples of the drives, the latest first. */
  public StateSpace from(double[] states, double[][] drives) {
    initial = states;
    pastDrives = drives;
    return this;
  }

  /** The output at the start of each sample. Drives on a finer grid are averaged over it. */
  public Signal respond(Signals signals, Grid samples, long sampleSeconds, List<Signal> drives) {
    signals.reserve((long) (c.length + 1) * samples.size());
    List<Signal> held = new ArrayList<>();
    for (Signal drive : drives) {
      held.add(signals.map(new OverTime(signals).mean(drive, samples), signals.builder()::state));
    }
    Affine[] states = Arrays.stream(initial).mapToObj(Affine::constant).toArray(Affine[]::new);
    Affine[] outputs = new Affine[samples.size()];
    Affine[] lastDrive = {};
    int inline = 0;
    int source = -(int) Math.ceil(delay / sampleSeconds);
    for (int sample = 0; sample < outputs.length; sample++) {
      double now = samples.start(sample) - delay;
      double until = samples.end(sample) - delay;
      for (boolean first = true; now < until; first = false) {
        while (endOf(samples, source, sampleSeconds) <= now) {
          source++;
        }
        Affine[] drive = driveAt(held, source);
        if (!Arrays.equals(drive, lastDrive) || ++inline == LONGEST_INLINE) {
          for (int state = 0; state < states.length; state++) {
            states[state] = signals.builder().state(states[state]);
          }
          inline = 0;
        }
        if (first) {
          outputs[sample] = dot(c, states).add(dot(d, drive).build()).build();
        }
        double next = Math.min(until, endOf(samples, source, sampleSeconds));
        states = advance(states, drive, next - now);
        lastDrive = drive;
        now = next;
      }
    }
    return new Signal(samples, outputs, 0);
  }

  private static double endOf(Grid samples, int sample, long sampleSeconds) {
    return sample < 0 ? (sample + 1.0) * sampleSeconds : samples.end(sample);
  }

  private Affine[] driveAt(List<Signal> held, int sample) {
    Affine[] drive = new Affine[d.length];
    for (int input = 0; input < drive.length; input++) {
      if (sample >= 0) {
        drive[input] = held.get(input).at(sample);
      } else {
        int age = -sample - 1;
        drive[input] = Affine.constant(age < pastDrives.length ? pastDrives[age][input] : 0);
      }
    }
    return drive;
  }

  private Affine[] advance(Affine[] states, Affine[] drive, double seconds) {
    Affine[] both = Arrays.copyOf(states, states.length + drive.length);
    System.arraycopy(drive, 0, both, states.length, drive.length);
    double[][] transition = transitions.computeIfAbsent(seconds, this::transition);
    Affine[] next = new Affine[states.length];
    for (int state = 0; state < next.length; state++) {
      next[state] = dot(transition[state], both).build();
    }
    return next;
  }

  /** [A B] if discrete; else exp([A B; 0 0] t), whose upper rows are the zero-order hold's. */
  private double[][] transition(double seconds) {
    int size = c.length + d.length;
    RealMatrix joint = MatrixUtils.createRealMatrix(size, size);
    if (c.length > 0) {
      joint.setSubMatrix(a, 0, 0);
      joint.setSubMatrix(b, 0, c.length);
    }
    if (timeUnit == 0) {
      return joint.getData();
    }
    // The library's Padé approximant is exact to rounding only on a matrix of small norm.
    RealMatrix exponent = joint.scalarMultiply(seconds / timeUnit);
    int squarings = Math.max(0, Math.getExponent(exponent.getNormInfty()) + 3);
    RealMatrix result =
        MatrixUtils.matrixExponential(exponent.scalarMultiply(Math.scalb(1.0, -squarings)));
    for (int round = 0; round < squarings; round++) {
      result = result.multiply(result);
    }
    return result.getData();
  }

  private static Affine.Sum dot(double[] weights, Affine[] forms) {
    Affine.Sum sum = new Affine.Sum();
    for (int index = 0; index < forms.length; index++) {
      sum.add(weights[index], forms[index]);
    }
    return sum;
  }
}
