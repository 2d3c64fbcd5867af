package dev.sched.data.format;

import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Parses XML. A document type is refused, so no entity is ever loaded or expanded. */
final class XmlTree {
  private XmlTree() {}

  static Node parse(Reader source, Budget budget) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(source);
      while (reader.next() != XMLStreamConstants.START_ELEMENT) {
        if (reader.getEventType() == XMLStreamConstants.DTD) {
          throw new FormatException("has a DOCTYPE, which is not read; remove it");
        }
      }
      return element(reader, 0, budget);
    } catch (XMLStreamException e) {
      String place = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
      String cause = String.valueOf(e.getMessage()).replaceAll("(?s).*Message: ", "");
      throw new FormatException("is not valid XML" + place + ": " + cause, e);
    }
  }

  private static Node element(XMLStreamReader reader, int depth, Budget budget)
      throws XMLStreamException {
    budget.value(depth);
    Map<String, List<Node>> children = new LinkedHashMap<>();
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      budget.value(depth);
      children
          .computeIfAbsent(reader.getAttributeLocalName(i), key -> new ArrayList<>())
          .add(new Node.Leaf(reader.getAttributeValue(i)));
    }
    StringBuilder text = new StringBuilder();
    while (reader.next() != XMLStreamConstants.END_ELEMENT) {
      if (reader.isStartElement()) {
        children
            .computeIfAbsent(reader.getLocalName(), key -> new ArrayList<>())
            .add(element(reader, depth + 1, budget));
      } else if (reader.isCharacters() && !reader.isWhiteSpace()) {
        text.append(reader.getText());
        Budget.check(text.length(), Budget.ROW_LENGTH, "characters in one element");
      }
    }
    if (children.isEmpty() || !text.isEmpty()) {
      return new Node.Leaf(text.toString().strip());
    }
    List<Node> values = new ArrayList<>();
    for (List<Node> same : children.values()) {
      values.add(same.size() == 1 ? same.get(0) : new Node.Items(same));
    }
    return new Node.Fields(List.copyOf(children.keySet()), List.copyOf(values));
  }
}
