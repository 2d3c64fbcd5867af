package dev.sched.runtime.network;

import dev.sched.runtime.graph.Affine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each ONNX operator does to symbolic tensors. */
record OnnxOperators(Wiring wiring, OnnxNode node) {
  /** Exporters write the largest float where a Clip has no limit. */
  private static final double NO_LIMIT = 1e30;

  Tensor apply(String operator) {
    return switch (operator) {
      case "Constant" -> constant();
      case "Identity", "Dropout", "CastLike" -> first();
      case "Cast" -> cast();
      case "Gemm" -> gemm();
      case "MatMul" -> first().times(node.operand(1));
      case "Add", "Sum" -> fold(Affine::plus);
      case "Sub" -> fold(Affine::minus);
      case "Mul" -> fold(Tensor::product);
      case "Div" -> fold((a, b) -> a.over(Tensor.constant(b)));
      case "Neg" -> first().map(x -> x.times(-1));
      case "Sqrt" -> first().map(x -> Affine.constant(Math.sqrt(Tensor.constant(x))));
      case "Reciprocal" -> first().map(x -> Affine.constant(1 / Tensor.constant(x)));
      case "Scaler" -> scaler();
      case "BatchNormalization" -> batchNormalization();
      case "Tanh" -> activate(Activation.TANH);
      case "Sigmoid" -> activate(Activation.SIGMOID);
      case "Softplus" -> activate(Activation.SOFTPLUS);
      case "Relu" -> activate(Activation.RELU);
      case "LeakyRelu" -> activate(Activation.leakyRelu(node.number("alpha", 0.01f)));
      case "Abs" -> activate(Activation.leakyRelu(-1));
      case "PRelu" ->
          fold((x, leak) -> wiring.neuron(x, Activation.leakyRelu(Tensor.constant(leak))));
      case "Max" -> fold(this::max);
      case "Min" -> fold(this::min);
      case "Clip" -> clip();
      case "Flatten" -> flatten();
      case "Reshape" -> reshape();
      case "Squeeze" -> squeeze();
      case "Unsqueeze" -> unsqueeze();
      case "Transpose" -> transpose();
      case "Concat" -> concat();
      case "Gather" -> gather();
      case "Slice" -> slice();
      case "Shape" -> shape();
      default ->
          throw new NetworkException(
              "it is not supported; a network may use dense layers, scaling, reshaping and the"
                  + " activations "
                  + String.join(", ", Activation.NAMES));
    };
  }

  private Tensor first() {
    return node.operand(0);
  }

  private Tensor constant() {
    return Stream.of("value", "value_float", "value_floats", "value_int", "value_ints")
        .flatMap(name -> node.attribute(name).stream())
        .findFirst()
        .orElseThrow(() -> new NetworkException("it holds no numbers"));
  }

  private Tensor cast() {
    int type = node.integer("to", OnnxReader.FLOAT);
    if (type == OnnxReader.FLOAT || type == OnnxReader.DOUBLE) {
      return first();
    }
    if (type != OnnxReader.INT32 && type != OnnxReader.INT64) {
      throw new NetworkException("it casts to the type " + type + ", not to float or double");
    }
    return first().map(x -> Affine.constant((double) (long) Tensor.constant(x)));
  }

  private Tensor gemm() {
    Tensor a = first();
    // Early exporters leave out the Flatten before a Gemm.
    Tensor rows = a.rank() == 2 ? a : a.reshape(1, a.entries().size());
    Tensor left = node.integer("transA", 0) != 0 ? rows.transpose(1, 0) : rows;
    Tensor right =
        node.integer("transB", 0) != 0 ? node.operand(1).transpose(1, 0) : node.operand(1);
    double alpha = node.number("alpha", 1);
    double beta = node.number("beta", 1);
    return left.times(right)
        .zip(
            node.optional(2).orElse(Tensor.vector(0)),
            (x, c) -> x.times(alpha).plus(c.times(beta)));
  }

  private Tensor fold(BinaryOperator<Affine> operation) {
    Tensor result = first();
    for (int position = 1; position < node.operands().size(); position++) {
      result = result.zip(node.operand(position), operation);
    }
    return result;
  }

  private Tensor activate(Activation activation) {
    return first().map(x -> wiring.neuron(x, activation));
  }

  private Affine max(Affine a, Affine b) {
    if (b.isConstant() && b.constant() < -NO_LIMIT) {
      return a;
    }
    return a.isConstant() && b.isConstant()
        ? Affine.constant(Math.max(a.constant(), b.constant()))
        : b.plus(wiring.neuron(a.minus(b), Activation.RELU));
  }

  private Affine min(Affine a, Affine b) {
    return max(a.times(-1), b.times(-1)).times(-1);
  }

  private Tensor clip() {
    Tensor floored = node.setting("min", 1).map(low -> first().zip(low, this::max)).orElse(first());
    return node.setting("max", 2).map(high -> floored.zip(high, this::min)).orElse(floored);
  }

  private Tensor scaler() {
    return first()
        .zip(node.attribute("offset").orElse(Tensor.vector(0)), Affine::minus)
        .zip(node.attribute("scale").orElse(Tensor.vector(1)), Tensor::product);
  }

  private Tensor batchNormalization() {
    if (node.integer("training_mode", 0) != 0) {
      throw new NetworkException("it is in training mode; export the network in evaluation mode");
    }
    double epsilon = node.number("epsilon", 1e-5f);
    return first()
        .zip(perChannel(3), Affine::minus)
        .zip(perChannel(4), (x, variance) -> x.over(Math.sqrt(Tensor.constant(variance) + epsilon)))
        .zip(perChannel(1), Tensor::product)
        .zip(perChannel(2), Affine::plus);
  }

  private Tensor perChannel(int position) {
    int[] shape = new int[Math.max(1, first().rank() - 1)];
    Arrays.fill(shape, 1);
    shape[0] = node.operand(position).entries().size();
    return node.operand(position).reshape(shape);
  }

  private Tensor flatten() {
    int[] shape = first().shape();
    int stated = node.integer("axis", 1);
    int axis = stated == shape.length ? stated : first().axis(stated);
    return first()
        .reshape(
            Tensor.size(Arrays.copyOf(shape, axis)),
            Tensor.size(Arrays.copyOfRange(shape, axis, shape.length)));
  }

  private Tensor reshape() {
    int[] shape = required("shape", 1);
    int free = -1;
    for (int axis = 0; axis < shape.length; axis++) {
      if (shape[axis] == 0 && axis < first().rank()) {
        shape[axis] = first().shape()[axis];
      } else if (shape[axis] == -1) {
        free = axis;
        shape[axis] = 1;
      }
    }
    if (free >= 0) {
      shape[free] = first().entries().size() / Math.max(1, Tensor.size(shape));
    }
    return first().reshape(shape);
  }

  private Tensor squeeze() {
    int[] shape = first().shape();
    int[] axes = node.setting("axes", 1).map(Tensor::integers).orElse(new int[0]);
    List<Integer> named = Arrays.stream(axes).map(first()::axis).boxed().toList();
    return first()
        .reshape(
            IntStream.range(0, shape.length)
                .filter(axis -> named.isEmpty() ? shape[axis] != 1 : !named.contains(axis))
                .map(axis -> shape[axis])
                .toArray());
  }

  private Tensor unsqueeze() {
    int[] axes = required("axes", 1);
    int rank = first().rank() + axes.length;
    List<Integer> shape = new ArrayList<>(Arrays.stream(first().shape()).boxed().toList());
    for (int axis : Arrays.stream(axes).map(axis -> Tensor.within(axis, rank)).sorted().toArray()) {
      shape.add(Tensor.within(axis, shape.size() + 1), 1);
    }
    return first().reshape(shape.stream().mapToInt(Integer::intValue).toArray());
  }

  private Tensor transpose() {
    int rank = first().rank();
    int[] reversed = IntStream.range(0, rank).map(axis -> rank - 1 - axis).toArray();
    return first().transpose(node.attribute("perm").map(Tensor::integers).orElse(reversed));
  }

  private Tensor concat() {
    Tensor result = first();
    int axis = result.axis(node.integer("axis", 1));
    for (int position = 1; position < node.operands().size(); position++) {
      result = result.concat(node.operand(position), axis);
    }
    return result;
  }

  private Tensor gather() {
    int axis = first().axis(node.integer("axis", 0));
    int[] shape = first().shape();
    int[] gathered =
        Stream.of(
                Arrays.copyOf(shape, axis),
                node.operand(1).shape(),
                Arrays.copyOfRange(shape, axis + 1, shape.length))
            .flatMapToInt(Arrays::stream)
            .toArray();
    return first().pick(axis, node.operand(1).integers()).reshape(gathered);
  }

  private Tensor slice() {
    int[] starts = required("starts", 1);
    int[] ends = required("ends", 2);
    int[] axes =
        node.setting("axes", 3)
            .map(Tensor::integers)
            .orElse(IntStream.range(0, starts.length).toArray());
    int[] steps = node.optional(4).map(Tensor::integers).orElse(new int[0]);
    if (ends.length != starts.length
        || axes.length != starts.length
        || axes.length > first().rank()) {
      throw new NetworkException("its starts, ends and axes do not fit together");
    }
    if (Arrays.stream(steps).anyMatch(step -> step != 1)) {
      throw new NetworkException("only a step of 1 is supported");
    }
    Tensor result = first();
    for (int at = 0; at < axes.length; at++) {
      result = range(result, result.axis(axes[at]), starts[at], ends[at]);
    }
    return result;
  }

  private Tensor shape() {
    Tensor shape = Tensor.vector(Arrays.stream(first().shape()).asDoubleStream().toArray());
    return range(shape, 0, node.integer("start", 0), node.integer("end", Integer.MAX_VALUE));
  }

  private static Tensor range(Tensor tensor, int axis, int start, int end) {
    int length = tensor.shape()[axis];
    int from = Math.max(0, start < 0 ? start + length : start);
    int to = Math.min(length, end < 0 ? end + length : end);
    return tensor.pick(axis, IntStream.range(from, to).toArray());
  }

  private int[] required(String name, int position) {
    return node.setting(name, position)
        .orElseThrow(() -> new NetworkException("its `" + name + "` is missing"))
        .integers();
  }
}
