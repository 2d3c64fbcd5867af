package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Writes the draft's demands and relations as rows, each relation after those it builds on. */
final class Encoding {
  private record Family(Affine base, Choice choice) {}

  private final Draft draft;
  private final Pressures pressures;
  private final Ranges ranges;
  private final Hulls hulls;
  private final Segments segments;
  private final Map<Family, List<Relation.Switched>> families = new HashMap<>();

  Encoding(Draft draft, Affine objective) {
    this.draft = draft;
    pressures = new Pressures(draft, objective);
    ranges = new Ranges(draft);
    hulls = new Hulls(draft);
    segments = new Segments(draft, pressures, ranges);
  }

  void run() {
    for (Draft.Demand demand : draft.demands) {
      draft.source = demand.source();
      if (pressures.canFail(demand.form(), demand.range())) {
        draft.write(demand.form(), demand.range());
      }
    }
    List<Relation> live =
        draft.relations.stream().filter(each -> pressures.matters(each.result())).toList();
    for (Relation relation : live) {
      if (relation instanceof Relation.Switched switched) {
        families.computeIfAbsent(familyOf(switched), key -> new ArrayList<>()).add(switched);
      }
    }
    segments.collect(live);
    for (Relation relation : live) {
      draft.source = draft.columnSources.get(relation.result());
      if (relation instanceof Relation.State state) {
        draft.write(state.form().minus(Affine.of(state.result())), Range.at(0));
        Exclusions.write(state, draft, ranges);
      } else if (relation instanceof Relation.Switched switched) {
        writeFamily(familyOf(switched));
      } else if (!segments.write(relation) && relation instanceof Relation.Largest largest) {
        write(largest);
      }
    }
    for (Draft.Disjunction each : draft.disjunctions()) {
      draft.source = each.source();
      if (Arrays.stream(each.ranges()).anyMatch(range -> pressures.canFail(each.base(), range))) {
        hulls.write(
            each.base(), each.choice(), each.ranges(), ranges.under(each.choice(), each.base()));
      }
    }
  }

  private static Family familyOf(Relation.Switched switched) {
    return new Family(switched.base(), switched.condition().choice());
  }

  /** Switches of one base under options that exclude each other share the base out between them. */
  private void writeFamily(Family family) {
    List<Relation.Switched> left = families.remove(family);
    while (left != null && !left.isEmpty()) {
      BitSet covered = new BitSet();
      List<Relation.Switched> shares = new ArrayList<>();
      for (Relation.Switched switched : left) {
        if (!covered.intersects(switched.condition().options())) {
          covered.or(switched.condition().options());
          shares.add(switched);
        }
      }
      left.removeAll(shares);
      writeShares(family, shares, covered);
    }
  }

  private void writeShares(Family family, List<Relation.Switched> shares, BitSet covered) {
    Choice choice = family.choice();
    Range[] base = ranges.under(choice, family.base());
    Range[] restKnown = masked(base, option -> !covered.get(option), Range.at(0));
    Range[] open = new Range[base.length];
    Arrays.fill(open, Range.ALL);
    // If the base is fixed wherever the switch is off, the row for the rest says it all.
    boolean implied =
        shares.size() == 1
            && Arrays.stream(restKnown).allMatch(range -> range.isEmpty() || range.isPoint());
    Affine.Sum rest = new Affine.Sum().add(family.base());
    for (Relation.Switched share : shares) {
      Affine result = Affine.of(share.result());
      rest.add(-1, result);
      Range[] known = masked(base, share.condition()::holdsUnder, Range.at(0));
      if (!implied) {
        hulls.write(
            result, choice, masked(open, share.condition()::holdsUnder, Range.at(0)), known);
      }
      ranges.learn(result, choice, known);
    }
    hulls.write(
        rest.build(),
        choice,
        implied ? restKnown : masked(open, option -> !covered.get(option), Range.at(0)),
        restKnown);
  }

  private static Range[] masked(Range[] ranges, IntPredicate kept, Range otherwise) {
    Range[] masked = new Range[ranges.length];
    Arrays.setAll(
        masked,
        option -> kept.test(option) || ranges[option].isEmpty() ? ranges[option] : otherwise);
    return masked;
  }

  private void write(Relation.Largest largest) {
    Affine result = Affine.of(largest.result());
    List<Affine> operands = largest.operands();
    Range[] spans = operands.stream().map(ranges::of).toArray(Range[]::new);
    int floor = 0;
    for (int at = 1; at < spans.length; at++) {
      floor = spans[at].lower() > spans[floor].lower() ? at : floor;
    }
    List<Integer> rivals = new ArrayList<>();
    double ceiling = Double.NEGATIVE_INFINITY;
    for (int at = 0; at < spans.length; at++) {
      if (at == floor || spans[at].upper() > spans[floor].lower()) {
        rivals.add(at);
        ceiling = Math.max(ceiling, spans[at].upper());
      }
    }
    Range excess = rivals.size() == 1 ? Range.at(0) : Range.atLeast(0);
    rivals.forEach(at -> draft.write(result.minus(operands.get(at)), excess));
    if (rivals.size() == 1 || !pressures.isPressedUp(largest.result())) {
      return;
    }
    int[] winners = rivals.stream().mapToInt(at -> draft.binary()).toArray();
    draft.write(Draft.sum(winners), Range.at(1));
    Affine.Sum highest = new Affine.Sum();
    for (int rival = 0; rival < winners.length; rival++) {
      Range span = spans[rivals.get(rival)];
      Range lead = new Range(0, ceiling - span.lower());
      hulls.write(
          result.minus(operands.get(rivals.get(rival))),
          draft.choices.of(winners[rival]),
          new Range[] {Range.atMost(0), Range.ALL},
          new Range[] {lead, lead});
      highest.addNode(span.upper(), winners[rival]);
    }
    if (Math.abs(ceiling) < 1e6) {
      draft.write(result.minus(highest.build()), Range.atMost(0));
    }
  }
}
