package dev.sched.data.format;

import java.util.List;

/** A value of a JSON or XML document. */
sealed interface Node {
  /** Text, a number, or nothing. */
  record Leaf(String text) implements Node {}

  /** An array, or the XML elements of one name. */
  record Items(List<Node> items) implements Node {}

  /** An object, or an XML element with children. */
  record Fields(List<String> keys, List<Node> values) implements Node {
    /** The value of a key, or an empty leaf. */
    Node get(String key) {
      int at = keys.indexOf(key);
      return at < 0 ? new Leaf("") : values.get(at);
    }

    /** The text of a key, or nothing. */
    String text(String key) {
      return get(key) instanceof Leaf leaf ? leaf.text() : "";
    }

    /** The objects under a key, be there one or many. */
    List<Fields> all(String key) {
      Node node = get(key);
      List<Node> nodes = node instanceof Items list ? list.items() : List.of(node);
      return nodes.stream().filter(Fields.class::isInstance).map(Fields.class::cast).toList();
    }
  }
}
