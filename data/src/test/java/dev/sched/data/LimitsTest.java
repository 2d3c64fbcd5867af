package dev.sched.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sched.data.read.Tables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.junit.jupiter.api.Test;

/** Files that are too large or damaged get a message, and nothing else. */
class LimitsTest extends Samples {
  private static final List<String> SEEDS =
      List.of(
          "Title\nZeit;Preis [€/MWh];Zone\n27.10.2024 01:00;1,5;DE\n27.10.2024 02:00;-2;DE\n27.10.2024 02:00;3;DE\n27.10.2024 03:00;n/e;DE\n",
          "date,hour ending,price\n3/10/2024,1:00,1\n3/10/2024,2:00,\"1,002.5\"\n3/10/2024,4:00,3\n3/13/2024,24:00,4\n",
          "from,to,v\n2024-01-15T00:00Z,2024-01-15T01:00Z,1\n2024-01-15T01:00Z,2024-01-15T02:00Z,2\n",
          "day" + each(24, h -> ",H" + h) + "\n2024-03-31" + each(23, h -> "," + h),
          "year,month,day,hour,minute,v\n2024,1,15,0,0,1\n2024,1,15,0,15,2\n",
          "time [h]  u\n0  1e3\n0.5  2\n1  3\n",
          "{\"unit\":\"EUR/MWh\",\"data\":[{\"start\":1705320000000,\"p\":{\"DE\":1}},{\"start\":1705323600000,\"p\":{\"DE\":2}}]}",
          "<d><TimeSeries><curveType>A03</curveType><Period><timeInterval><start>2024-01-15T00:00Z</start><end>2024-01-15T03:00Z</end></timeInterval><resolution>PT60M</resolution><Point><position>1</position><price.amount>5</price.amount></Point></Period></TimeSeries></d>");

  private static byte[] zip(Map<String, byte[]> files, int times) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (var file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        for (int i = 0; i < times; i++) {
          zip.write(file.getValue());
        }
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void theDaysOfAnArchiveJoinUp() throws IOException {
    byte[] first = "t,v\n2024-01-15 22:00,1\n2024-01-15 23:00,2".getBytes(UTF_8);
    byte[] second = "t,v\n2024-01-16 00:00,3".getBytes(UTF_8);
    holds(
        read(zip(Map.of("a.csv", second, "b.csv", first), 1), ""),
        "2024-01-15T22:00+01:00",
        60,
        1,
        2,
        3);
  }

  @Test
  void whatIsPastALimitIsRefused() throws IOException {
    Path large = folder.resolve("large.csv");
    try (var file = new RandomAccessFile(large.toFile(), "rw")) {
      file.setLength(100_000_001);
    }
    assertThatThrownBy(() -> Tables.read(large, Map.of()))
        .hasMessageContaining("100,000,000 bytes");
    byte[] packed = zip(Map.of("[Content_Types].xml", new byte[1 << 20]), 41);
    assertThatThrownBy(() -> read(packed, "")).hasMessageContaining("when unpacked");
    refused("[".repeat(100_000), "", "nesting");
    refused("<a>".repeat(100_000), "", "nesting");
    refused("a,b\n" + "1,".repeat(600_000), "", "one row");
    refused(SEEDS.get(7).replace("PT60M", "PT0.0001S"), "", "2,000,000 rows");
  }

  @Test
  void entitiesAreNotLoaded() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "5");
    String entity = "<!DOCTYPE d [<!ENTITY x SYSTEM '" + other.toUri() + "'>]>";
    refused(entity + SEEDS.get(7).replace(">5<", ">&x;<"), "", "DOCTYPE");
  }

  @Test
  void mutatedFilesGiveASoundSeriesOrAMessage() throws IOException {
    Random random = new Random(1);
    int rounds = Integer.getInteger("fuzz.rounds", 1200);
    var workbook = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(workbook, "test", "1.0")) {
      book.newWorksheet("a").value(0, 0, 1.5);
    }
    int read = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] seed =
          round % 41 == 0
              ? workbook.toByteArray()
              : SEEDS.get(round % SEEDS.size()).getBytes(UTF_8);
      byte[] mutant = mutated(seed, random);
      try {
        TimeSeries series = read(mutant, round % 5 == 0 ? "#fill=linear" : "");
        for (int i = 0; i < series.size(); i++) {
          assertThat(series.value(i)).isFinite();
          assertThat(series.start(i))
              .isLessThan(series.end(i))
              .isGreaterThanOrEqualTo(i == 0 ? Long.MIN_VALUE + 1 : series.end(i - 1));
        }
        read++;
      } catch (DataException e) {
        assertThat(e.getMessage()).contains("sample");
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("on " + new String(mutant, UTF_8), e);
      }
    }
    assertThat(read).isBetween(rounds / 20, rounds - rounds / 20);
  }

  private static byte[] mutated(byte[] seed, Random random) {
    byte[] bytes = seed;
    for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
      int at = random.nextInt(bytes.length);
      int length = random.nextInt(Math.min(30, bytes.length - at) + 1);
      var out = new ByteArrayOutputStream();
      out.write(bytes, 0, at);
      int kind = random.nextInt(5);
      if (kind < 2) {
        String marks = "0123456789,;.:-\"\n e[{<#";
        out.write(kind == 0 ? marks.charAt(random.nextInt(marks.length())) : random.nextInt(256));
      } else if (kind == 2) {
        out.write(bytes, at, length);
      }
      int resume = kind == 3 ? at + length : kind == 2 ? at : at + 1;
      out.write(bytes, resume, bytes.length - resume);
      bytes = out.toByteArray();
    }
    return bytes;
  }
}
