package dev.sched.runtime.network;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The operands and attributes of one ONNX node. An omitted operand is null. */
record OnnxNode(
    List<@Nullable Tensor> operands, List<Message> attributes, Function<Message, Tensor> decoder) {
  private static final int NAME = 1;
  private static final int FLOAT = 2;
  private static final int INTEGER = 3;
  private static final int TENSOR = 5;
  private static final int FLOATS = 7;
  private static final int INTEGERS = 8;

  Tensor operand(int position) {
    return optional(position)
        .orElseThrow(() -> new NetworkException("operand " + (position + 1) + " is missing"));
  }

  Optional<Tensor> optional(int position) {
    return position < operands.size()
        ? Optional.ofNullable(operands.get(position))
        : Optional.empty();
  }

  Optional<Tensor> attribute(String name) {
    return attributes.stream()
        .filter(attribute -> attribute.string(NAME).equals(name))
        .findFirst()
        .map(this::value);
  }

  /** What older operator sets give as an attribute, and newer ones as an operand. */
  Optional<Tensor> setting(String name, int position) {
    return attribute(name).or(() -> optional(position));
  }

  double number(String name, double fallback) {
    return attribute(name).map(value -> value.reshape().at().constant()).orElse(fallback);
  }

  int integer(String name, int fallback) {
    return (int) number(name, fallback);
  }

  private Tensor value(Message attribute) {
    if (attribute.has(TENSOR)) {
      return decoder.apply(attribute.message(TENSOR));
    }
    if (attribute.has(FLOATS) || attribute.has(INTEGERS)) {
      return Tensor.vector(
          attribute.has(FLOATS) ? attribute.floats(FLOATS) : attribute.integers(INTEGERS));
    }
    return attribute.has(FLOAT)
        ? Tensor.of(new int[0], attribute.floats(FLOAT))
        : Tensor.of(new int[0], (double) attribute.integer(INTEGER));
  }
}
