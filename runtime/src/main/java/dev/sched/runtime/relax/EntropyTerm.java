package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;

/**
 * The relative entropy x log x - x log y, which is convex though its second term is not: it is at
 * least x (1 + log t) - t y, for every t > 0.
 */
record EntropyTerm(int own, int cross, int x, int y) implements ImpliedTerm {
  @Override
  public void outline(Box box, Cuts cuts) {
    offer(box.get(x).middle() / box.get(y).middle(), cuts);
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    offer(point[x] / point[y], cuts);
  }

  private void offer(double ratio, Cuts cuts) {
    double t = Math.max(1e-6, Math.min(1e6, ratio));
    cuts.plus(1, own).plus(-1, cross).plus(-1 - Math.log(t), x).plus(t * (1 + 1e-14), y);
    cuts.atLeast(0, this);
  }

  @Override
  public boolean defines(int node) {
    return node == own || node == cross;
  }
}
