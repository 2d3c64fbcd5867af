package dev.sched.data.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;

/** Parses JSON, and JSON lines as an array. */
final class JsonTree {
  private final JsonParser parser;
  private final Budget budget;
  private List<String> lastKeys = List.of();

  private JsonTree(JsonParser parser, Budget budget) {
    this.parser = parser;
    this.budget = budget;
  }

  static Node parse(Reader reader, Budget budget) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();
    try (JsonParser parser = factory.createParser(reader)) {
      JsonTree tree = new JsonTree(parser, budget);
      List<Node> roots = new ArrayList<>();
      while (parser.nextToken() != null) {
        roots.add(tree.node(0));
      }
      return roots.size() == 1 ? roots.get(0) : new Node.Items(roots);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      String cause =
          e.getOriginalMessage().replaceAll("(?s) \\((start marker|for \\w+ start).*", "");
      throw new FormatException("is not valid JSON" + place + ": " + cause, e);
    }
  }

  private Node node(int depth) throws IOException {
    budget.value(depth);
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_ARRAY) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(node(depth + 1));
      }
      return new Node.Items(List.copyOf(items));
    }
    if (token == JsonToken.START_OBJECT) {
      List<String> keys = new ArrayList<>();
      List<Node> values = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        keys.add(parser.currentName());
        parser.nextToken();
        values.add(node(depth + 1));
      }
      if (!keys.equals(lastKeys)) {
        lastKeys = List.copyOf(keys);
      }
      return new Node.Fields(lastKeys, List.copyOf(values));
    }
    return new Node.Leaf(token == JsonToken.VALUE_NULL ? "" : parser.getText());
  }
}
