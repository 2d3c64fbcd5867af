package dev.sched.api.explain;

import dev.sched.api.text.Moments;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Model;
import dev.sched.runtime.explain.Limit;
import dev.sched.runtime.explain.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * When a rule is meant; no stretches for a rule that belongs to no one step.
 *
 * @param count at how many of its steps or windows
 * @param always whether those are all that it has, and more than one
 */
public record Times(List<Stretch> stretches, int count, boolean always) {
  private static final int SPELT = 3;

  /** From the start of one step to the start of the same or a later one, in seconds. */
  public record Stretch(long first, long last) {}

  /** The times of some limits of one rule. */
  static Times of(Model model, Limits limits, List<Limit> some) {
    if (model.horizon() == null || some.isEmpty()) {
      return new Times(List.of(), 0, false);
    }
    int rule = some.get(0).rule();
    int[] all = stages(limits, limits.all().stream().filter(limit -> limit.rule() == rule));
    int[] own = stages(limits, some.stream());
    long step = model.time().stepSeconds();
    // A rule may have no rows in steps where data switches it off; those break a stretch.
    int stride = Integer.MAX_VALUE;
    for (int at = 1; at < all.length; at++) {
      stride = Math.min(stride, all[at] - all[at - 1]);
    }
    List<Stretch> stretches = new ArrayList<>();
    for (int from = 0, to = 0; to < own.length; to++) {
      if (to + 1 == own.length || own[to + 1] - own[to] > 1.5 * stride) {
        stretches.add(new Stretch(own[from] * step, own[to] * step));
        from = to + 1;
      }
    }
    boolean always =
        own.length > 1
            && stretches.size() == 1
            && own[0] <= stride
            && own.length == all.length
            && own[own.length - 1] + 1.5 * stride >= model.time().steps();
    return new Times(stretches, own.length, always);
  }

  private static int[] stages(Limits limits, Stream<Limit> some) {
    int[] stages = some.mapToInt(limits::stage).filter(stage -> stage >= 0).distinct().toArray();
    Arrays.sort(stages);
    return stages;
  }

  /** A phrase such as {@code on Monday 2023-02-06 14:00}; empty without times. */
  public String text(Model model) {
    if (always) {
      return "throughout";
    }
    if (stretches.size() > SPELT) {
      long last = stretches.get(stretches.size() - 1).last();
      return "at "
          + Wording.count(count, "time")
          + " "
          + Moments.between(model, stretches.get(0).first(), last);
    }
    return stretches.stream()
        .map(
            each ->
                each.first() == each.last()
                    ? Moments.at(model, each.first())
                    : Moments.between(model, each.first(), each.last()))
        .collect(Collectors.joining(" and "));
  }

  List<Map<String, Object>> json(Model model) {
    List<Map<String, Object>> json = new ArrayList<>();
    for (Stretch each : stretches) {
      Map<String, Object> ends = new LinkedHashMap<>();
      ends.put("first", Moments.json(model, each.first()));
      ends.put("last", Moments.json(model, each.last()));
      json.add(ends);
    }
    return json;
  }
}
