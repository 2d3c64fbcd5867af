package dev.sched.runtime.graph;

/** A function of several inputs that the graph keeps whole, such as a neural network. */
public interface Mapping {
  int inputs();

  int outputs();

  double[] values(double[] input);
}
