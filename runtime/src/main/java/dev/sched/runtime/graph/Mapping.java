package dev.sched.runtime.graph;

/** A function of several inputs that the graph keeps whole, such as a neural network. */
public interface Mapping {
  int inputs();

  int outputs();

  /** A new evaluator, for one thread. */
  Kernel kernel();

  default double[] values(double[] input) {
    Kernel kernel = kernel();
    double[] values = new double[outputs()];
    for (int output = 0; output < values.length; output++) {
      values[output] = kernel.value(output, input);
    }
    return values;
  }

  /** Evaluates a mapping without allocating. The arrays may be longer than the inputs. */
  interface Kernel {
    double value(int output, double[] input);

    /** Writes the output's gradient, and returns its value. */
    double gradient(int output, double[] input, double[] gradient);
  }
}
