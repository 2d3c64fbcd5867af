package dev.sched.runtime.network;

import static dev.sched.runtime.network.OnnxFile.floats;
import static dev.sched.runtime.network.OnnxFile.integers;
import static dev.sched.runtime.network.OnnxFile.message;
import static dev.sched.runtime.network.OnnxFile.rawDoubles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkReaderTest {
  private static final Path SHARED = Path.of("../../shared/networks");
  private static final String XML =
      """
      <FFNET><Values><inputIsScaled><v>1</v></inputIsScaled>
      <outputIsNormalized><v>1</v></outputIsNormalized>
      <Stdofoutput><v>2</v></Stdofoutput><Meanofoutput><v>10</v></Meanofoutput>
      <Architecture><NumberOfLayers>1</NumberOfLayers><NumberOfInputs>1</NumberOfInputs>
      <NumberOfOutputs>1</NumberOfOutputs></Architecture>
      <Bounds><InputLowerBound><v>0</v></InputLowerBound>
      <InputUpperBound><v>4</v></InputUpperBound></Bounds>
      <Layers><Layer_0><ActivationFunction>tanh</ActivationFunction><Bias><v>0.5</v></Bias>
      <Weights><v>3</v></Weights></Layer_0></Layers></Values></FFNET>
      """;

  @TempDir Path folder;

  @Test
  void publishedNetworksGiveTheirKnownValues() throws IOException {
    assumeTrue(Files.isDirectory(SHARED), "the shared networks are absent");
    Matcher entry =
        Pattern.compile("\"file\": \"(.*?)\", \"inputs\": \\[\\[(.*?)].*?\"outputs\": \\[\\[(.*?)]")
            .matcher(Files.readString(SHARED.resolve("expected.json")));
    int checked = 0;
    for (; entry.find(); checked++) {
      assertThat(NetworkReader.read(SHARED.resolve(entry.group(1))).values(numbers(entry.group(2))))
          .as(entry.group(1))
          .containsExactly(numbers(entry.group(3)), within(1e-9));
    }
    assertThat(checked).isGreaterThanOrEqualTo(10);
  }

  @Test
  void readsAScalerNormalisationAndSeveralOutputs() throws IOException {
    double a = (0.5 - 1) * 2;
    double b = (3 - 2) * 0.5;
    double first = (2 * (a + 2 * b) + 0.5 * 1 - 1) / Math.sqrt(4.0 + 1e-5f) * 3 + 1;
    double second = (2 * (3 * a + 4 * b) + 0.5 * -1 - 2) / Math.sqrt(9.0 + 1e-5f) * 1 - 1;
    assertThat(read("net.onnx", pipeline().bytes()).values(new double[] {0.5, 3}))
        .containsExactly(
            new double[] {Math.tanh(first), Math.tanh(second), first + a, 0.25 * second + b},
            within(1e-12));
  }

  @Test
  void aFixedBatchIsOneRowButAColumnIsNot() throws IOException {
    ByteString weights = floats("w", List.of(2L, 2L), 1, 2, 3, 4);
    OnnxFile batch = new OnnxFile().input("x", 16, 2).weights(weights).node("y = MatMul x w");
    OnnxFile column = new OnnxFile().input("x", 2, 1).weights(weights).node("y = MatMul w x");
    double[] point = {1, 10};
    assertThat(read("a.onnx", batch.output("y").bytes()).values(point)).containsExactly(31, 42);
    assertThat(read("b.onnx", column.output("y").bytes()).values(point)).containsExactly(21, 43);
  }

  @Test
  void readsWeightsBesideTheGraphAndNowhereElse() throws IOException {
    Files.write(folder.resolve("net.data"), new byte[] {9, 9, 0, 0, 0, 64});
    assertThat(read("net.onnx", external("net.data")).values(new double[] {4})).containsExactly(8);
    assertThatThrownBy(() -> read("net.onnx", external("../net.data")))
        .hasMessageContaining("must lie in the network's folder");
  }

  @Test
  void faultsAreNamed() {
    byte[] whole = pipeline().bytes();
    assertThatThrownBy(() -> read("cut.onnx", Arrays.copyOf(whole, whole.length / 2)))
        .hasMessageStartingWith("cut.onnx: the file is cut off");
    assertThatThrownBy(() -> read("net.onnx", pipeline().node("z = Conv x").bytes()))
        .hasMessageContainingAll("`Conv`", "not supported");
    assertThatThrownBy(() -> read("net.onnx", pipeline().node("z = Mul x x").bytes()))
        .hasMessageContainingAll("`Mul`", "two signals");
    assertThatThrownBy(() -> read("big.onnx", new OnnxFile().input("x", 1, 1L << 30).bytes()))
        .hasMessageContaining("too large");
    assertThatThrownBy(() -> xml(XML.replace("tanh", "selu"))).hasMessageContaining("`selu`");
    assertThatThrownBy(() -> xml(XML.replace("<v>3</v>", "")))
        .hasMessageContaining("<Weights> in <Layer_0> holds 0 numbers, not 1");
    assertThatThrownBy(() -> xml("<!DOCTYPE FFNET [<!ENTITY e \"1\">]>" + XML))
        .hasMessageContaining("DOCTYPE");
  }

  @Test
  void readsMelonXmlWithItsRange() throws IOException {
    Network network = read("net.xml", XML.getBytes(StandardCharsets.UTF_16));
    assertThat(network.values(new double[] {3})[0]).isCloseTo(10 + 2 * Math.tanh(2), within(1e-12));
    assertThat(network.trainingRange(0)).contains(new Network.Range(0, 4));
  }

  @Test
  void readsACascadeFromAMelonCsvSetSavedByASpreadsheet() throws IOException {
    Files.writeString(
        folder.resolve("n_config.csv"), "2\n1,1,\n1,0,\n0,0,1,0,\n1,\n1,1,\ntansig,purelin,");
    Files.writeString(folder.resolve("n_bounds.csv"), "\uFEFF0\r\n4\r\n10\r\n14\r\n\r\n");
    Files.writeString(folder.resolve("n_IW.csv"), "901;901\n1,5;\n902;901\n0,25;\n");
    Files.writeString(folder.resolve("n_LW.csv"), "901,901\n901,902\n902,901\n2\n902,902\n");
    Files.writeString(folder.resolve("n_BW.csv"), "901\n0.25\n902\n");
    assertThat(NetworkReader.read(folder.resolve("n_config.csv")).values(new double[] {3})[0])
        .isCloseTo(12 + 2 * (2 * Math.tanh(1) + 0.125), within(1e-12));
    Files.writeString(folder.resolve("n_LW.csv"), "901,901\n901,902\n902,901\n");
    assertThatThrownBy(() -> NetworkReader.read(folder.resolve("n_config.csv")))
        .hasMessageContaining("n_LW.csv is cut off after line 3");
  }

  @Test
  void damagedFilesFailOnlyWithAMessage() {
    Random random = new Random(3);
    byte[] onnx = pipeline().bytes();
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      boolean text = trial % 10 == 0;
      byte[] bytes = text ? XML.getBytes(StandardCharsets.UTF_8) : onnx.clone();
      for (int flips = random.nextInt(3); flips >= 0; flips--) {
        int at = random.nextInt(bytes.length);
        bytes[at] = (byte) (random.nextBoolean() ? random.nextInt(256) : bytes[at] ^ 1);
      }
      try {
        Network network =
            text
                ? MelonXml.read(NetworkReader.text(bytes))
                : OnnxReader.read(bytes, folder.resolve("n"));
        assertThat(network.values(new double[network.inputs()])).isNotEmpty();
      } catch (NetworkException fault) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 2990);
  }

  private static OnnxFile pipeline() {
    List<Long> pair = List.of(2L);
    return new OnnxFile()
        .input("x", -1, 2)
        .weights(rawDoubles("w", List.of(2L, 2L), 1, 2, 3, 4))
        .weights(floats("c", pair, 1, -1))
        .weights(floats("gamma", pair, 3, 1))
        .weights(floats("mean", pair, 1, 2))
        .weights(floats("variance", pair, 4, 9))
        .weights(integers("zero", List.of(), 0))
        .weights(integers("axes", List.of(1L), 0))
        .node(
            "s = Scaler x", message(1, "offset", 7, 1f, 7, 2f), message(1, "scale", 7, 2f, 7, 0.5f))
        .node("d = Cast s", message(1, "to", 3, 11L))
        .node("t = Transpose d")
        .node(
            "g = Gemm t w c",
            message(1, "transA", 3, 1L),
            message(1, "transB", 3, 1L),
            message(1, "alpha", 2, 2f),
            message(1, "beta", 2, 0.5f))
        .node("n = BatchNormalization g gamma c mean variance")
        .node("dims = Shape n")
        .node("batch = Gather dims zero")
        .node("rows = Unsqueeze batch axes")
        .node("rest = Constant", message(1, "value", 5, integers("", List.of(1L), -1)))
        .node("shape = Concat rows rest", message(1, "axis", 3, 0L))
        .node("r = Reshape n shape")
        .node("y = Tanh r")
        .node("leaky = LeakyRelu r", message(1, "alpha", 2, 0.25f))
        .node("skip = Add leaky d")
        .node("flat = Squeeze skip")
        .output("y")
        .output("flat");
  }

  private static byte[] external(String location) {
    ByteString place = message(1, "location", 2, location);
    return new OnnxFile()
        .input("x", 1)
        .weights(message(8, "w", 2, 1L, 13, place, 13, message(1, "offset", 2, "2")))
        .node("y = Mul x w")
        .output("y")
        .bytes();
  }

  private Network xml(String text) throws IOException {
    return read("net.xml", text.getBytes(StandardCharsets.UTF_8));
  }

  private Network read(String name, byte[] bytes) throws IOException {
    return NetworkReader.read(Files.write(folder.resolve(name), bytes));
  }

  private static double[] numbers(String list) {
    return Arrays.stream(list.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
