package dev.sched.runtime.network;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Writes small ONNX files for tests. */
final class OnnxFile {
  private final List<Object> graph = new ArrayList<>();

  OnnxFile input(String name, long... shape) {
    List<Object> dims = new ArrayList<>();
    for (long dim : shape) {
      dims.addAll(List.of(1, dim < 0 ? message(2, "N") : message(1, dim)));
    }
    return add(11, message(1, name, 2, message(1, message(1, 1L, 2, message(dims.toArray())))));
  }

  OnnxFile output(String name) {
    return add(12, message(1, name));
  }

  OnnxFile weights(ByteString tensor) {
    return add(5, tensor);
  }

  /** Adds a node written as "result = Operator operand ...". */
  OnnxFile node(String line, ByteString... attributes) {
    String[] words = line.split(" ", -1);
    List<Object> fields = new ArrayList<>(List.of(2, words[0], 4, words[2]));
    for (int at = 3; at < words.length; at++) {
      fields.addAll(List.of(1, words[at]));
    }
    for (ByteString attribute : attributes) {
      fields.addAll(List.of(5, attribute));
    }
    return add(1, message(fields.toArray()));
  }

  byte[] bytes() {
    return message(1, 8L, 7, message(graph.toArray())).toByteArray();
  }

  static ByteString floats(String name, List<Long> shape, float... values) {
    List<Object> fields = header(name, shape, 1);
    for (float value : values) {
      fields.addAll(List.of(4, value));
    }
    return message(fields.toArray());
  }

  static ByteString rawDoubles(String name, List<Long> shape, double... values) {
    ByteBuffer raw = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    raw.asDoubleBuffer().put(values);
    return message(header(name, shape, 11).toArray()).concat(message(9, ByteString.copyFrom(raw)));
  }

  static ByteString integers(String name, List<Long> shape, long... values) {
    List<Object> fields = header(name, shape, 7);
    for (long value : values) {
      fields.addAll(List.of(7, value));
    }
    return message(fields.toArray());
  }

  /** A message from pairs of a field's number and its value. */
  static ByteString message(Object... pairs) {
    UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();
    for (int at = 0; at < pairs.length; at += 2) {
      Field.Builder field = Field.newBuilder();
      if (pairs[at + 1] instanceof Long number) {
        field.addVarint(number);
      } else if (pairs[at + 1] instanceof Float number) {
        field.addFixed32(Float.floatToIntBits(number));
      } else if (pairs[at + 1] instanceof String text) {
        field.addLengthDelimited(ByteString.copyFromUtf8(text));
      } else {
        field.addLengthDelimited((ByteString) pairs[at + 1]);
      }
      fields.mergeField((Integer) pairs[at], field.build());
    }
    return fields.build().toByteString();
  }

  private static List<Object> header(String name, List<Long> shape, long type) {
    List<Object> fields = new ArrayList<>(List.of(8, name, 2, type));
    shape.forEach(dim -> fields.addAll(List.of(1, dim)));
    return fields;
  }

  private OnnxFile add(int field, ByteString value) {
    graph.addAll(List.of(field, value));
    return this;
  }
}
