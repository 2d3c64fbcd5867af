package dev.sched.runtime.wavelet;

import java.util.BitSet;

/** An active set, and the best point of the full problem that is known within it. */
record Trial(BitSet active, double[] point, double objective) {}
