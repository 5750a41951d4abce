package org.cortiloop.drivers.lsl;

import java.io.IOException;
import java.io.StringReader;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathFactoryConfigurationException;
import org.cortiloop.dsp.input.Words;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The XML and XPath of stream descriptions. Both come from the network, so they get no DTD, entity or extension. */
final class Xml {
    private static final int MAX_QUERY_CHARS = 2000;
    private static final String MAX_DEPTH = "64";

    /** Each of these can multiply the work by the size of the description. */
    private static final Pattern SEARCH = Pattern.compile("//|\\.\\.|::|\\[");

    private static final Pattern LITERAL = Pattern.compile("'[^']*+'|\"[^\"]*+\"");
    private static final int MAX_SEARCHES = 2;

    private Xml() {}

    static Element parse(String text) throws ProtocolException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", MAX_DEPTH);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new InputSource(new StringReader(text.trim()))).getDocumentElement();
        } catch (ParserConfigurationException | SAXException | IOException e) {
            throw new ProtocolException("its description is not plain XML: " + Words.reason(e));
        }
    }

    /** The elements at a path such as {@code desc/channels/channel}. */
    static List<Element> all(Element parent, String path) {
        String[] steps = path.split("/", 2);
        List<Element> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element && element.getTagName().equals(steps[0])) {
                found.addAll(steps.length == 1 ? List.of(element) : all(element, steps[1]));
            }
        }
        return found;
    }

    /** Of the first element at the path; empty if there is none. */
    static String text(Element parent, String path) {
        return all(parent, path).stream()
                .findFirst()
                .map(element -> element.getTextContent().strip())
                .orElse("");
    }

    static String leaf(String name, Object value) {
        return branch(
                name,
                String.valueOf(value)
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF]", " "));
    }

    static String branch(String name, String... children) {
        return "<" + name + ">" + String.join("", children) + "</" + name + ">";
    }

    /** An empty query matches. A malformed one does not, nor one that could keep the thread busy for long. */
    static boolean matches(Element info, String query) {
        try {
            XPathFactory factory = XPathFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            return query.isBlank()
                    || (query.length() <= MAX_QUERY_CHARS
                            && SEARCH.matcher(LITERAL.matcher(query).replaceAll("''"))
                                            .results()
                                            .count()
                                    <= MAX_SEARCHES
                            && (Boolean) factory.newXPath().evaluate(query, info, XPathConstants.BOOLEAN));
        } catch (XPathExpressionException | XPathFactoryConfigurationException | RuntimeException malformed) {
            return false;
        }
    }

    /** A term of a query. XPath has no escapes, so a value with both kinds of quote is put together from pieces. */
    static String term(String property, String value) {
        if (!value.contains("'")) {
            return property + "='" + value + "'";
        }
        return property + "="
                + (value.contains("\"") ? "concat('" + value.replace("'", "',\"'\",'") + "')" : '"' + value + '"');
    }
}
