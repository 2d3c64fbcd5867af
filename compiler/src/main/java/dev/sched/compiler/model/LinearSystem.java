package dev.sched.compiler.model;

/**
 * A state-space system of n states, m inputs and one output: a is n by n, b is n by m, c has n
 * entries and d has m. A transfer function is given in its controllable canonical form.
 *
 * @param seconds the sample time if discrete, else the time unit of a and b
 * @param delaySeconds the input's dead time; any length if continuous, else whole samples
 */
public record LinearSystem(
    double[][] a,
    double[][] b,
    double[] c,
    double[] d,
    boolean discrete,
    double seconds,
    double delaySeconds) {}
