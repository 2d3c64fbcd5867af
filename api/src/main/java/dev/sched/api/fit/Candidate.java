package dev.sched.api.fit;

import dev.sched.api.fit.FitRequest.Shape;
import dev.sched.api.fit.FitRequest.Structure;
import dev.sched.api.text.Wording;
import dev.sched.runtime.identify.CurveFit;
import dev.sched.runtime.identify.HwModel;
import dev.sched.runtime.identify.HwOrders;
import dev.sched.runtime.identify.HwOrders.Form;
import dev.sched.runtime.identify.HwSearch;
import dev.sched.runtime.identify.Samples;
import dev.sched.runtime.identify.Scale;
import dev.sched.runtime.identify.StaticMap.Piecewise;
import dev.sched.runtime.identify.StepResponse;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A fitted model of any kind, as the workflow needs it. */
sealed interface Candidate {
  double[] simulate(double[][] inputs);

  /** The same model, at rest where another record begins. */
  Candidate startingAs(Samples other);

  Candidate restingAt(double[] inputs);

  String structure();

  String text(BlockText writer);

  static Candidate fit(Samples samples, Structure structure, Control control) {
    return switch (structure.kind()) {
      case HW -> Hw.fit(samples, structure, control);
      case FSR -> new Fsr(StepResponse.fit(samples, structure.size(), structure.criterion()));
      case CURVE ->
          new Curve(
              CurveFit.fit(
                  samples.inputs()[0],
                  samples.output(),
                  structure.size(),
                  structure.criterion(),
                  control));
    };
  }

  /** A Hammerstein-Wiener model, with the ranges of the inputs that it was fitted to. */
  record Hw(HwModel model, HwOrders orders, List<Scale> ranges) implements Candidate {
    static Hw fit(Samples samples, Structure structure, Control control) {
      HwOrders asked = structure.orders();
      // A square tells nothing new of an input with two levels.
      boolean curved =
          asked.hammerstein() == HwOrders.FREE
              && Arrays.stream(samples.inputs())
                  .allMatch(u -> Arrays.stream(u).distinct().count() > 2);
      List<HwOrders> requests =
          structure.shape() != Shape.AUTO
              ? List.of(asked.in(Form.valueOf(structure.shape().name())))
              : Stream.of(Form.values())
                  .filter(form -> curved || form != Form.PARALLEL)
                  .map(asked::in)
                  .toList();
      HwSearch.Result best = HwSearch.fit(samples, requests, structure.criterion(), control);
      return new Hw(
          best.model(), best.orders(), Arrays.stream(samples.inputs()).map(Scale::of).toList());
    }

    @Override
    public double[] simulate(double[][] inputs) {
      return model.simulate(inputs);
    }

    @Override
    public Candidate startingAs(Samples other) {
      double[] first = Arrays.stream(other.inputs()).mapToDouble(input -> input[0]).toArray();
      double output = other.output()[0];
      return Double.isNaN(output)
          ? restingAt(first)
          : new Hw(model.restingAtOutput(output, first, ranges), orders, ranges);
    }

    @Override
    public Candidate restingAt(double[] inputs) {
      return new Hw(model.restingAt(inputs), orders, ranges);
    }

    @Override
    public String structure() {
      return "Hammerstein "
          + (orders.form() == Form.PARALLEL
              ? "in a linear and a square branch"
              : curve(orders.hammerstein()))
          + ", "
          + Wording.count(orders.poles(), "pole")
          + ", "
          + Wording.count(orders.zeros(), "zero")
          + ", delay of "
          + Wording.count(orders.delay(), "sample")
          + ", Wiener "
          + curve(orders.wiener());
    }

    private String curve(int order) {
      return order == 1
          ? "linear"
          : orders.piecewise() ? "in " + order + " segments" : "of degree " + order;
    }

    @Override
    public String text(BlockText writer) {
      return writer.hw(model, ranges);
    }
  }

  /** A finite step response. */
  record Fsr(StepResponse model) implements Candidate {
    @Override
    public double[] simulate(double[][] inputs) {
      return model.simulate(inputs[0]);
    }

    @Override
    public Candidate startingAs(Samples other) {
      double input = other.inputs()[0][0];
      double settling = model.gain() - model.response()[0];
      double before =
          input + (other.output()[0] - model.offset() - model.gain() * input) / settling;
      boolean telling =
          Double.isFinite(before) && Math.abs(settling) > Math.abs(model.response()[0]);
      return new Fsr(model.restingAt(telling ? before : input));
    }

    @Override
    public Candidate restingAt(double[] inputs) {
      return new Fsr(model.restingAt(inputs[0]));
    }

    @Override
    public String structure() {
      return "Step response of "
          + Wording.count(model.response().length, "value")
          + ", gain "
          + Wording.number(model.gain(), 4);
    }

    @Override
    public String text(BlockText writer) {
      return writer.fsr(model);
    }
  }

  /** A static curve, which has no start. */
  record Curve(Piecewise curve) implements Candidate {
    @Override
    public double[] simulate(double[][] inputs) {
      return curve.values(inputs[0]);
    }

    @Override
    public Candidate startingAs(Samples other) {
      return this;
    }

    @Override
    public Candidate restingAt(double[] inputs) {
      return this;
    }

    @Override
    public String structure() {
      return "Piecewise linear curve in " + Wording.count(curve.knots().length - 1L, "segment");
    }

    @Override
    public String text(BlockText writer) {
      return writer.curve(curve);
    }
  }
}
