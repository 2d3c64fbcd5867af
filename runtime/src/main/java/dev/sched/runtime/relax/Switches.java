package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Operations;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.structure.Choice;
import dev.sched.runtime.structure.ModeRanges.Ranges;
import java.util.ArrayList;
import java.util.List;

/** The binaries that confine the base of a curve, and its range under each setting of them. */
final class Switches {
  private static final int MOST_BINARIES = 5;

  private final int base;
  private final List<Integer> binaries = new ArrayList<>();
  private List<Setting> settings = List.of(new Setting(0, Interval.ENTIRE));

  /** The base's range while the binaries are set as the bits say. */
  record Setting(int bits, Interval range) {
    int value(int binary) {
      return bits >> binary & 1;
    }
  }

  Switches(int base, List<Ranges> choices, Box root) {
    this.base = base;
    choices.forEach(ranges -> add(ranges, root.get(base)));
  }

  /** The options that leave the commonest range need no binary: they are "none of the others". */
  private void add(Ranges ranges, Interval domain) {
    Choice choice = ranges.choice();
    List<Interval> left = new ArrayList<>();
    for (int option = 0; option < choice.options(); option++) {
      left.add(ranges.under(option).intersect(domain));
    }
    Interval commonest = left.get(left.size() - 1);
    for (int option = 0; choice.binary(left.size() - 1) >= 0 && option < left.size(); option++) {
      commonest =
          count(left, left.get(option)) > count(left, commonest) ? left.get(option) : commonest;
    }
    List<Setting> own = new ArrayList<>();
    Interval otherwise = Interval.EMPTY;
    for (int option = 0; option < left.size(); option++) {
      if (left.get(option).equals(commonest) || binaries.size() == MOST_BINARIES) {
        otherwise = otherwise.hull(left.get(option));
      } else {
        own.add(new Setting(1 << binaries.size(), left.get(option)));
        binaries.add(choice.binary(option));
      }
    }
    own.add(new Setting(0, otherwise));
    List<Setting> combined = new ArrayList<>();
    for (Setting before : settings) {
      for (Setting setting : own) {
        combined.add(
            new Setting(before.bits | setting.bits, before.range.intersect(setting.range)));
      }
    }
    settings = combined;
  }

  private static int count(List<Interval> ranges, Interval wanted) {
    int count = 0;
    for (Interval range : ranges) {
      count += range.equals(wanted) ? 1 : 0;
    }
    return count;
  }

  int size() {
    return binaries.size();
  }

  int node(int binary) {
    return binaries.get(binary);
  }

  /** The settings that the box allows, with their ranges on it. */
  List<Setting> on(Box box) {
    List<Setting> allowed = new ArrayList<>();
    for (Setting setting : settings) {
      Interval range = setting.range.intersect(box.get(base));
      boolean possible = !range.isEmpty();
      for (int i = 0; possible && i < binaries.size(); i++) {
        Interval binary = box.get(binaries.get(i));
        possible = setting.value(i) == 1 ? Operations.mayHold(binary) : Operations.mayFail(binary);
      }
      if (possible) {
        allowed.add(new Setting(setting.bits, range));
      }
    }
    return allowed;
  }
}
