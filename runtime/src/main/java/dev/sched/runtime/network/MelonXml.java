package dev.sched.runtime.network;

import dev.sched.runtime.graph.Affine;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads the XML file that MeLOn's Keras script writes. */
final class MelonXml {
  private MelonXml() {}

  static Network read(String text) {
    Element root = parse(text);
    if (!root.getTagName().equals("FFNET")) {
      throw new NetworkException(
          "the root element is "
              + NetworkReader.quoted(root.getTagName())
              + ", not MeLOn's `FFNET`");
    }
    Element values = child(root, "Values");
    Element architecture = child(values, "Architecture");
    int inputs = size(child(architecture, "NumberOfInputs"));
    int outputs = size(child(architecture, "NumberOfOutputs"));
    int depth = size(child(architecture, "NumberOfLayers"));
    double[] sizes =
        depth == 1 ? new double[0] : numbers(child(architecture, "LayerSizes"), depth - 1);
    boolean scaled = flag(child(values, "inputIsScaled"));
    List<Network.Range> ranges = ranges(child(values, "Bounds"), inputs, scaled);
    Wiring wiring = new Wiring();
    List<Affine> signals = new ArrayList<>();
    for (int input = 0; input < inputs; input++) {
      signals.add(
          scaled ? NetworkReader.scaled(wiring.input(), ranges.get(input)) : wiring.input());
    }
    List<Element> layers = children(child(values, "Layers"));
    if (layers.size() != depth) {
      throw new NetworkException(
          "<NumberOfLayers> is " + depth + ", but <Layers> holds " + layers.size());
    }
    for (int at = 0; at < depth; at++) {
      int neurons = at == depth - 1 ? outputs : NetworkReader.count(sizes[at], "<LayerSizes>");
      signals = layer(wiring, child(child(values, "Layers"), "Layer_" + at), signals, neurons);
    }
    if (flag(child(values, "outputIsNormalized"))) {
      double[] deviations = numbers(child(values, "Stdofoutput"), outputs);
      double[] means = numbers(child(values, "Meanofoutput"), outputs);
      for (int output = 0; output < outputs; output++) {
        signals.set(output, signals.get(output).times(deviations[output]).plus(means[output]));
      }
    }
    return wiring.network(signals, ranges);
  }

  private static List<Affine> layer(
      Wiring wiring, Element layer, List<Affine> inputs, int neurons) {
    String place = "<" + layer.getTagName() + ">";
    Activation activation =
        NetworkReader.activation(child(layer, "ActivationFunction").getTextContent(), place);
    double[] bias = numbers(child(layer, "Bias"), neurons);
    double[] byInput = numbers(child(layer, "Weights"), (long) neurons * inputs.size());
    double[][] weights = new double[neurons][inputs.size()];
    for (int at = 0; at < byInput.length; at++) {
      weights[at % neurons][at / neurons] = byInput[at];
    }
    return wiring.layer(weights, bias, inputs, activation);
  }

  private static List<Network.Range> ranges(Element bounds, int inputs, boolean needed) {
    List<Network.Range> ranges = new ArrayList<>();
    if (needed || !children(bounds).isEmpty()) {
      double[] lower = numbers(child(bounds, "InputLowerBound"), inputs);
      double[] upper = numbers(child(bounds, "InputUpperBound"), inputs);
      for (int input = 0; input < inputs; input++) {
        ranges.add(new Network.Range(lower[input], upper[input]));
      }
    }
    return ranges;
  }

  private static Element parse(String text) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "20");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new InputSource(new StringReader(text.strip()))).getDocumentElement();
    } catch (SAXParseException fault) {
      throw new NetworkException(
          "line "
              + fault.getLineNumber()
              + ": the XML is damaged or cut off: "
              + fault.getMessage(),
          fault);
    } catch (SAXException | IOException | ParserConfigurationException fault) {
      throw new NetworkException("cannot read the XML: " + fault.getMessage(), fault);
    }
  }

  private static List<Element> children(Element parent) {
    List<Element> children = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element element) {
        children.add(element);
      }
    }
    return children;
  }

  private static Element child(Element parent, String name) {
    return children(parent).stream()
        .filter(element -> element.getTagName().equals(name))
        .findFirst()
        .orElseThrow(() -> new NetworkException(place(parent) + " has no <" + name + ">"));
  }

  private static double[] numbers(Element parent, long expected) {
    List<Element> children = children(parent);
    if (children.size() != expected) {
      throw new NetworkException(
          place(parent) + " holds " + children.size() + " numbers, not " + expected);
    }
    String place = place(parent);
    return children.stream()
        .mapToDouble(child -> NetworkReader.number(child.getTextContent(), place))
        .toArray();
  }

  private static int size(Element element) {
    String place = place(element);
    return NetworkReader.count(NetworkReader.number(element.getTextContent(), place), place);
  }

  private static boolean flag(Element element) {
    double value = NetworkReader.number(element.getTextContent(), place(element));
    if (value != 0 && value != 1) {
      throw new NetworkException(place(element) + " must be 0 or 1");
    }
    return value == 1;
  }

  private static String place(Element element) {
    String own = "<" + element.getTagName() + ">";
    return element.getParentNode() instanceof Element parent
        ? own + " in <" + parent.getTagName() + ">"
        : own;
  }
}
