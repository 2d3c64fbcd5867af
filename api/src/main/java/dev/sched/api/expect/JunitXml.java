package dev.sched.api.expect;

import dev.sched.api.text.Markup;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Findings in the JUnit XML format that CI servers read: one suite for each file. */
public final class JunitXml {

  private final XMLStreamWriter xml;

  private JunitXml(XMLStreamWriter xml) {
    this.xml = xml;
  }

  public static void write(List<Finding> findings, OutputStream out) throws IOException {
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
      new JunitXml(xml).document(findings);
      xml.flush();
    } catch (XMLStreamException fault) {
      throw new IOException(fault.getMessage(), fault);
    }
  }

  private void document(List<Finding> findings) throws XMLStreamException {
    xml.writeStartDocument("UTF-8", "1.0");
    group("testsuites", "sched", findings);
    Map<String, List<Finding>> files =
        findings.stream()
            .collect(Collectors.groupingBy(Finding::file, LinkedHashMap::new, Collectors.toList()));
    for (Map.Entry<String, List<Finding>> file : files.entrySet()) {
      group("testsuite", file.getKey(), file.getValue());
      for (Finding finding : file.getValue()) {
        testCase(finding);
      }
      xml.writeEndElement();
    }
    xml.writeEndElement();
    xml.writeCharacters("\n");
  }

  private void group(String element, String name, List<Finding> findings)
      throws XMLStreamException {
    open(element, name, findings.stream().mapToDouble(Finding::seconds).sum());
    attribute("tests", findings.size());
    attribute("failures", Finding.count(findings, Finding.Result.FAILED));
    attribute("errors", Finding.count(findings, Finding.Result.ERROR));
  }

  private void testCase(Finding finding) throws XMLStreamException {
    open("testcase", finding.name(), finding.seconds());
    attribute("classname", finding.file());
    attribute("file", finding.file());
    attribute("line", finding.line());
    if (finding.result() != Finding.Result.PASSED) {
      String text = String.join("\n", finding.reasons());
      xml.writeStartElement(finding.result() == Finding.Result.FAILED ? "failure" : "error");
      attribute("message", text.lines().findFirst().orElse(""));
      xml.writeCharacters(Markup.legal(text));
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private void open(String element, String name, double seconds) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(element);
    attribute("name", name);
    attribute("time", String.format(Locale.ROOT, "%.3f", seconds));
  }

  private void attribute(String name, Object value) throws XMLStreamException {
    xml.writeAttribute(name, Markup.legal(value.toString()));
  }
}
