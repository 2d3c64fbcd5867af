package dev.sched.runtime.network;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A protocol buffer read without its schema, field by number. */
record Message(UnknownFieldSet fields) {
  private interface Scalar<T> {
    T read(CodedInputStream stream) throws IOException;
  }

  static Message parse(ByteString bytes) {
    try {
      return new Message(UnknownFieldSet.parseFrom(bytes));
    } catch (IOException fault) {
      throw damaged(fault);
    }
  }

  boolean has(int field) {
    return fields.hasField(field);
  }

  ByteString bytes(int field) {
    return ByteString.copyFrom(chunks(field));
  }

  /** The embedded message; an empty one if the field is absent. */
  Message message(int field) {
    return parse(bytes(field));
  }

  List<Message> messages(int field) {
    return chunks(field).stream().map(Message::parse).toList();
  }

  String string(int field) {
    return bytes(field).toStringUtf8();
  }

  List<String> strings(int field) {
    return chunks(field).stream().map(ByteString::toStringUtf8).toList();
  }

  long integer(int field) {
    List<Long> values = fields.getField(field).getVarintList();
    return values.isEmpty() ? 0 : values.get(values.size() - 1);
  }

  double[] integers(int field) {
    return repeated(field, fields.getField(field).getVarintList(), CodedInputStream::readInt64)
        .stream()
        .mapToDouble(Long::doubleValue)
        .toArray();
  }

  double[] floats(int field) {
    return repeated(field, fields.getField(field).getFixed32List(), CodedInputStream::readFixed32)
        .stream()
        .mapToDouble(Float::intBitsToFloat)
        .toArray();
  }

  double[] doubles(int field) {
    return repeated(field, fields.getField(field).getFixed64List(), CodedInputStream::readFixed64)
        .stream()
        .mapToDouble(Double::longBitsToDouble)
        .toArray();
  }

  /** A repeated number may be stored one by one, or packed. */
  private <T> List<T> repeated(int field, List<T> single, Scalar<T> scalar) {
    List<T> values = new ArrayList<>(single);
    CodedInputStream packed = bytes(field).newCodedInput();
    try {
      while (!packed.isAtEnd()) {
        values.add(scalar.read(packed));
        if (values.size() > Wiring.MAX_WEIGHTS) {
          throw Wiring.tooLarge();
        }
      }
    } catch (IOException fault) {
      throw damaged(fault);
    }
    return values;
  }

  private List<ByteString> chunks(int field) {
    return fields.getField(field).getLengthDelimitedList();
  }

  private static NetworkException damaged(IOException fault) {
    return new NetworkException("the file is cut off or damaged, or is not ONNX", fault);
  }
}
