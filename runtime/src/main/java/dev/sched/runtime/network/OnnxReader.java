package dev.sched.runtime.network;

import com.google.protobuf.ByteString;
import dev.sched.runtime.graph.Affine;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs an ONNX graph on symbolic inputs. The field numbers are those of onnx.proto. */
final class OnnxReader {
  private static final int MODEL_GRAPH = 7;
  private static final int GRAPH_NODE = 1;
  private static final int GRAPH_INITIALIZER = 5;
  private static final int GRAPH_INPUT = 11;
  private static final int GRAPH_OUTPUT = 12;
  private static final int NODE_INPUT = 1;
  private static final int NODE_OUTPUT = 2;
  private static final int NODE_OPERATOR = 4;
  private static final int NODE_ATTRIBUTE = 5;
  private static final int VALUE_NAME = 1;
  private static final int TENSOR_DIMS = 1;
  private static final int TENSOR_TYPE = 2;
  private static final int TENSOR_FLOATS = 4;
  private static final int TENSOR_INT32S = 5;
  private static final int TENSOR_INT64S = 7;
  private static final int TENSOR_NAME = 8;
  private static final int TENSOR_RAW = 9;
  private static final int TENSOR_DOUBLES = 10;
  private static final int TENSOR_EXTERNAL = 13;
  static final int FLOAT = 1;
  static final int INT32 = 6;
  static final int INT64 = 7;
  static final int BOOL = 9;
  static final int DOUBLE = 11;
  private static final long MAX_WORK = 10_000_000;

  private final Path file;
  private final Wiring wiring = new Wiring();
  private final Map<String, Tensor> tensors = new HashMap<>();
  private final Map<String, ByteString> sideFiles = new HashMap<>();
  private long work;
  private boolean batchDropped;

  private OnnxReader(Path file) {
    this.file = file;
  }

  static Network read(byte[] bytes, Path file) {
    Message model = Message.parse(ByteString.copyFrom(bytes));
    if (!model.has(MODEL_GRAPH)) {
      throw new NetworkException("the file is cut off, or is not ONNX: it holds no graph");
    }
    Message graph = model.message(MODEL_GRAPH);
    OnnxReader reader = new OnnxReader(file);
    try {
      return reader.run(graph, true);
    } catch (NetworkException fault) {
      if (!reader.batchDropped) {
        throw fault;
      }
      // The first axis was no batch, as where the input is a column.
      return new OnnxReader(file).run(graph, false);
    }
  }

  private Network run(Message graph, boolean batched) {
    for (Message initializer : graph.messages(GRAPH_INITIALIZER)) {
      define(initializer.string(TENSOR_NAME), decode(initializer));
    }
    int inputs = 0;
    for (Message input : graph.messages(GRAPH_INPUT)) {
      if (!tensors.containsKey(input.string(VALUE_NAME))) {
        int[] shape = inputShape(input, batched);
        define(input.string(VALUE_NAME), Tensor.generate(shape, index -> wiring.input()));
        inputs++;
      }
    }
    graph.messages(GRAPH_NODE).forEach(this::run);
    List<Affine> outputs = new ArrayList<>();
    for (Message output : graph.messages(GRAPH_OUTPUT)) {
      outputs.addAll(tensor(output.string(VALUE_NAME)).entries());
      if (outputs.size() > Wiring.MAX_WEIGHTS) {
        throw Wiring.tooLarge();
      }
    }
    if (inputs == 0 || outputs.isEmpty()) {
      throw new NetworkException("the graph has no " + (inputs == 0 ? "input" : "output"));
    }
    return wiring.network(outputs, List.of());
  }

  private void run(Message node) {
    String operator = node.string(NODE_OPERATOR);
    List<String> results = node.strings(NODE_OUTPUT);
    String result = results.isEmpty() ? "" : results.get(0);
    try {
      List<@Nullable Tensor> operands = new ArrayList<>();
      for (String name : node.strings(NODE_INPUT)) {
        Tensor operand = name.isEmpty() ? null : tensor(name);
        spend(operand == null ? 1 : operand.terms());
        operands.add(operand);
      }
      OnnxNode call = new OnnxNode(operands, node.messages(NODE_ATTRIBUTE), this::decode);
      define(result, new OnnxOperators(wiring, call).apply(operator));
    } catch (NetworkException fault) {
      throw new NetworkException(
          "the operator "
              + NetworkReader.quoted(operator)
              + " that computes "
              + NetworkReader.quoted(result)
              + ": "
              + fault.getMessage(),
          fault);
    }
  }

  private int[] inputShape(Message input, boolean batched) {
    Message type = input.message(2).message(1);
    String name = NetworkReader.quoted(input.string(VALUE_NAME));
    if (!type.has(2)) {
      throw new NetworkException("the input " + name + " states no shape");
    }
    int[] shape =
        type.message(2).messages(1).stream()
            .mapToInt(dim -> (int) (double) dim.integer(1))
            .toArray();
    for (int axis = 0; axis < shape.length; axis++) {
      if (shape[axis] <= 0 && axis > 0 && axis == shape.length - 1) {
        throw new NetworkException("the input " + name + " states no number of features");
      }
      shape[axis] = Math.max(1, shape[axis]);
    }
    if (batched && shape.length > 1 && shape[0] > 1) {
      shape[0] = 1;
      batchDropped = true;
    }
    return shape;
  }

  private Tensor tensor(String name) {
    Tensor tensor = tensors.get(name);
    if (tensor == null) {
      throw new NetworkException("nothing defines " + NetworkReader.quoted(name));
    }
    return tensor;
  }

  private void define(String name, Tensor tensor) {
    spend(tensor.terms());
    tensors.put(name, tensor);
  }

  private void spend(long terms) {
    work += terms;
    if (work > MAX_WORK) {
      throw Wiring.tooLarge();
    }
  }

  private Tensor decode(Message tensor) {
    int[] shape = Arrays.stream(tensor.integers(TENSOR_DIMS)).mapToInt(dim -> (int) dim).toArray();
    int size = Tensor.size(shape);
    int type = (int) tensor.integer(TENSOR_TYPE);
    String name = "the tensor " + NetworkReader.quoted(tensor.string(TENSOR_NAME));
    int width =
        switch (type) {
          case FLOAT, INT32 -> 4;
          case DOUBLE, INT64 -> 8;
          case BOOL -> 1;
          default ->
              throw new NetworkException(
                  name
                      + " has the element type "
                      + type
                      + "; export the network as float or double");
        };
    ByteString raw = tensor.has(TENSOR_EXTERNAL) ? external(tensor) : tensor.bytes(TENSOR_RAW);
    double[] numbers = raw.isEmpty() ? typed(tensor, type) : new double[size];
    if (numbers.length != size || (!raw.isEmpty() && raw.size() != size * width)) {
      throw new NetworkException(name + " does not fill its shape " + Arrays.toString(shape));
    }
    ByteBuffer buffer = raw.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; buffer.hasRemaining(); at++) {
      numbers[at] =
          switch (type) {
            case FLOAT -> (double) buffer.getFloat();
            case DOUBLE -> buffer.getDouble();
            case INT32 -> (double) buffer.getInt();
            case INT64 -> (double) buffer.getLong();
            default -> (double) buffer.get();
          };
    }
    return Tensor.of(shape, numbers);
  }

  private static double[] typed(Message tensor, int type) {
    return switch (type) {
      case FLOAT -> tensor.floats(TENSOR_FLOATS);
      case DOUBLE -> tensor.doubles(TENSOR_DOUBLES);
      default -> tensor.integers(type == INT64 ? TENSOR_INT64S : TENSOR_INT32S);
    };
  }

  /** Weights in a file beside the graph, as PyTorch's newer exporter writes them. */
  private ByteString external(Message tensor) {
    Map<String, String> entries = new HashMap<>();
    tensor
        .messages(TENSOR_EXTERNAL)
        .forEach(entry -> entries.put(entry.string(1), entry.string(2)));
    String location = entries.getOrDefault("location", "");
    String shown = NetworkReader.quoted(location);
    if (!location.matches("[^/\\\\:*?\"<>|\\p{Cntrl}\\uFFFD]+")) {
      throw new NetworkException("the weights in " + shown + " must lie in the network's folder");
    }
    ByteString all = sideFiles.get(location);
    if (all == null) {
      all = ByteString.copyFrom(NetworkReader.bytes(file.resolveSibling(location)));
      sideFiles.put(location, all);
    }
    double from = NetworkReader.number(entries.getOrDefault("offset", "0"), shown);
    String length = entries.get("length");
    double to = length == null ? all.size() : from + NetworkReader.number(length, shown);
    if (from < 0 || to < from || to > all.size()) {
      throw new NetworkException("the file of weights " + shown + " is cut off");
    }
    return all.substring((int) from, (int) to);
  }
}
