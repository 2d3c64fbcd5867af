package dev.sched.runtime.bounds;

import dev.sched.runtime.interval.Interval;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Hands out one {@link Arc} for all the steps that share a curve and its domain. */
public final class Arcs {
  private record Key(Tape tape, Interval domain) {}

  private final Map<Key, Arc> arcs = new ConcurrentHashMap<>();

  public Arc of(Tape tape, Interval domain) {
    return arcs.computeIfAbsent(new Key(tape, domain), key -> new Arc(tape, domain));
  }
}
