package dev.sched.api.output;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.sched.api.load.FileException;
import dev.sched.api.text.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** One object of a stored JSON file, whose members are read with a clear message for each fault. */
public final class JsonFields {
  private static final int LARGEST_BYTES = 128 << 20;
  private static final ObjectMapper READER =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final Path file;
  private final String place;
  private final JsonNode node;

  private JsonFields(Path file, String place, JsonNode node) {
    this.file = file;
    this.place = place;
    this.node = node;
  }

  /** Reads a file that must say that it is of this kind, in a format up to this version. */
  public static JsonFields read(Path file, String kind, int format) {
    JsonFields root;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_BYTES + 1);
      if (bytes.length > LARGEST_BYTES) {
        throw new FileException(file, "is larger than " + (LARGEST_BYTES >> 20) + " MB");
      }
      root = new JsonFields(file, "", READER.readTree(bytes));
    } catch (JsonProcessingException fault) {
      JsonLocation at = fault.getLocation();
      String where =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw new FileException(
          file,
          "is no valid JSON"
              + where
              + ": "
              + Wording.excerpt(fault.getOriginalMessage().split("[:(]", -1)[0].strip()));
    } catch (IOException fault) {
      throw new FileException(file, "read", fault);
    }
    if (!root.node.path("kind").asText().equals(kind)) {
      throw new FileException(
          file, "is no " + kind + " file: it does not say \"kind\": \"" + kind + "\"");
    }
    if (root.number("format") != format) {
      throw new FileException(
          file,
          "has format "
              + root.node.get("format")
              + ", but this release of Sched reads format "
              + format);
    }
    return root;
  }

  /** Whether a member is there and is not null. */
  public boolean has(String name) {
    return node.hasNonNull(name);
  }

  public boolean isText(String name) {
    return node.path(name).isTextual();
  }

  public List<String> names() {
    return node.properties().stream().map(Map.Entry::getKey).toList();
  }

  /** Refuses any other member, so that a misspelt one is not passed over. */
  public JsonFields only(String... allowed) {
    List<String> known = List.of(allowed);
    for (String name : names()) {
      if (!known.contains(name)) {
        throw fault(name, "is unknown; there may be " + String.join(", ", known));
      }
    }
    return this;
  }

  public String text(String name) {
    return member(name, JsonNode::isTextual, "a text in quotes").asText();
  }

  /** A text that is the name of a constant, in lower case. */
  public <E extends Enum<E>> E choice(String name, Class<E> type) {
    String text = text(name);
    for (E constant : type.getEnumConstants()) {
      if (constant.name().toLowerCase(Locale.ROOT).equals(text)) {
        return constant;
      }
    }
    throw fault(name, "is `" + Wording.excerpt(text) + "`, which it cannot be");
  }

  public boolean flag(String name) {
    return member(name, JsonNode::isBoolean, "true or false").asBoolean();
  }

  public double number(String name) {
    return member(name, JsonFields::isNumber, "a number").asDouble();
  }

  /** NaN where the member is null. */
  public double numberOrNull(String name) {
    return node.path(name).isNull() ? Double.NaN : number(name);
  }

  public double[] numbers(String name) {
    return numbers(member(name, JsonFields::isNumbers, "a list of numbers"));
  }

  public double[][] rows(String name) {
    JsonNode rows =
        member(
            name,
            x -> x.isArray() && x.valueStream().allMatch(JsonFields::isNumbers),
            "a list of lists of numbers");
    return rows.valueStream().map(JsonFields::numbers).toArray(double[][]::new);
  }

  public JsonFields object(String name) {
    return new JsonFields(
        file, place + "`" + name + "`: ", member(name, JsonNode::isObject, "an object in braces"));
  }

  public List<JsonFields> objects(String name) {
    JsonNode items =
        member(
            name,
            x -> x.isArray() && x.valueStream().allMatch(JsonNode::isObject),
            "a list of objects");
    return items
        .valueStream()
        .map(item -> new JsonFields(file, place + "`" + name + "`: ", item))
        .toList();
  }

  /** An object whose members are all texts. */
  public Map<String, String> texts(String name) {
    JsonFields object = object(name);
    Map<String, String> texts = new LinkedHashMap<>();
    object.names().forEach(key -> texts.put(key, object.text(key)));
    return texts;
  }

  public FileException fault(String name, String complaint) {
    return new FileException(file, place + "`" + Wording.excerpt(name) + "` " + complaint);
  }

  private JsonNode member(String name, Predicate<JsonNode> fits, String expected) {
    JsonNode member = node.path(name);
    if (!fits.test(member)) {
      throw fault(
          name,
          member.isMissingNode()
              ? "is missing"
              : "must be " + expected + ", not " + Wording.excerpt(member.toString()));
    }
    return member;
  }

  private static double[] numbers(JsonNode list) {
    return list.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }

  private static boolean isNumber(JsonNode node) {
    return node.isNumber() && Double.isFinite(node.asDouble());
  }

  private static boolean isNumbers(JsonNode node) {
    return node.isArray() && node.valueStream().allMatch(JsonFields::isNumber);
  }
}
