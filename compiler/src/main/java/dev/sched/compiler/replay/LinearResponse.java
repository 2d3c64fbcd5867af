package dev.sched.compiler.replay;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.LinearSystem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Simulates the linear part of an {@code hw} block; a continuous one by its Taylor series. */
public final class LinearResponse {
  private static final int TAYLOR_TERMS = 18;

  private final LinearSystem system;
  private final Clock samples;
  private final long sampleSeconds;
  private final List<Trace> drives;
  private final Definition.Dynamics.Memory start;
  private final Map<Double, RealMatrix> propagators = new HashMap<>();

  public LinearResponse(Evaluation values, Definition.Dynamics block) {
    system = block.system();
    Clock clock = values.clock(block.cadence());
    samples = clock;
    sampleSeconds = values.model().time().nominalSeconds(block.cadence());
    drives = block.drives().stream().map(drive -> values.of(drive).means(clock)).toList();
    start =
        block.memory() != null
            ? block.memory()
            : new Definition.Dynamics.Memory(new double[system.c().length], new double[0][]);
  }

  /** The output at the start of each sample. */
  public Trace output() {
    double[] outputs = new double[samples.size()];
    double[] states = start.states();
    for (int sample = 0; sample < outputs.length; sample++) {
      double[] drive = driveAt(samples.start(sample) - system.delaySeconds());
      outputs[sample] = dot(system.c(), states) + dot(system.d(), drive);
      states = across(sample, states);
    }
    return new Trace(samples, outputs, 0);
  }

  /** Where the block stands after the samples that end by the given second. */
  public Definition.Dynamics.Memory memoryAt(long seconds) {
    double[] states = start.states();
    for (int sample = 0; sample < samples.size() && samples.end(sample) <= seconds; sample++) {
      states = across(sample, states);
    }
    double[][] past = new double[(int) Math.ceil(system.delaySeconds() / sampleSeconds)][];
    Arrays.setAll(past, age -> driveAt(seconds - (age + 0.5) * sampleSeconds));
    return new Definition.Dynamics.Memory(states, past);
  }

  private double[] across(int sample, double[] from) {
    double[] states = from;
    double now = samples.start(sample) - system.delaySeconds();
    double end = samples.end(sample) - system.delaySeconds();
    while (now < end) {
      double change =
          now < 0
              ? (Math.floor(now / sampleSeconds) + 1) * sampleSeconds
              : samples.end(samples.entryAt(now));
      double until = Math.min(end, change);
      double[] drive = driveAt(now);
      double[] joint = Arrays.copyOf(states, states.length + drive.length);
      System.arraycopy(drive, 0, joint, states.length, drive.length);
      RealMatrix propagator = propagators.computeIfAbsent(until - now, this::propagator);
      states = Arrays.copyOf(propagator.operate(joint), states.length);
      now = until;
    }
    return states;
  }

  private double[] driveAt(double seconds) {
    if (seconds >= 0) {
      return drives.stream().mapToDouble(drive -> drive.at(seconds)).toArray();
    }
    int age = (int) -Math.floor(seconds / sampleSeconds) - 1;
    return age < start.pastDrives().length ? start.pastDrives()[age] : new double[drives.size()];
  }

  /** Takes (x, w) to its value after the seconds, with w held. */
  private RealMatrix propagator(double seconds) {
    int states = system.c().length;
    int size = states + drives.size();
    RealMatrix slope = MatrixUtils.createRealMatrix(size, size);
    for (int row = 0; row < states; row++) {
      for (int column = 0; column < size; column++) {
        slope.setEntry(
            row,
            column,
            column < states ? system.a()[row][column] : system.b()[row][column - states]);
      }
    }
    if (system.discrete()) {
      return slope;
    }
    double time = seconds / system.seconds();
    int halvings = 0;
    for (; slope.getFrobeniusNorm() * time > 0.5; time /= 2) {
      halvings++;
    }
    RealMatrix term = MatrixUtils.createRealIdentityMatrix(size);
    RealMatrix sum = term;
    for (int order = 1; order <= TAYLOR_TERMS; order++) {
      term = term.multiply(slope).scalarMultiply(time / order);
      sum = sum.add(term);
    }
    for (int round = 0; round < halvings; round++) {
      sum = sum.multiply(sum);
    }
    return sum;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int index = 0; index < a.length; index++) {
      sum += a[index] * b[index];
    }
    return sum;
  }
}
