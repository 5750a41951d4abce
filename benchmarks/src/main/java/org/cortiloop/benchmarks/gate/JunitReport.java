package org.cortiloop.benchmarks.gate;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes checks as the JUnit XML that CI servers show. */
final class JunitReport {
    private JunitReport() {}

    static void write(Path file, List<Check> checks) throws IOException {
        Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
        try (Writer text = Files.newBufferedWriter(file)) {
            XMLStreamWriter xml = XMLOutputFactory.newFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            xml.writeStartElement("testsuite");
            xml.writeAttribute("name", "cortiloop gate");
            xml.writeAttribute("tests", Integer.toString(checks.size()));
            xml.writeAttribute(
                    "failures",
                    Long.toString(
                            checks.stream().filter(check -> !check.passed()).count()));
            for (Check check : checks) {
                xml.writeStartElement("testcase");
                xml.writeAttribute("classname", "cortiloop.gate");
                xml.writeAttribute("name", check.name());
                xml.writeStartElement(check.passed() ? "system-out" : "failure");
                if (!check.passed()) {
                    // CI servers list a failure by this attribute.
                    xml.writeAttribute("message", check.figures());
                }
                xml.writeCharacters(check.figures() + (check.passed() ? "" : ". " + check.advice()));
                xml.writeEndElement();
                xml.writeEndElement();
            }
            xml.writeEndDocument();
            xml.flush();
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }
}
