package org.truebus.io.text;

import java.io.Reader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.io.Problem;

/** XML parsing that reads nothing but the given document. */
public final class Xml {
  private static final int MAX_DEPTH = 50;

  private Xml() {}

  /** A pull parser that ignores document type definitions and entities, and limits nesting. */
  public static XMLStreamReader reader(Reader text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    return factory.createXMLStreamReader(text);
  }

  /** The line at which parsing failed, or {@link Problem#WHOLE_FILE}. */
  public static int line(XMLStreamException failure) {
    return failure.getLocation() == null
        ? Problem.WHOLE_FILE
        : Math.max(Problem.WHOLE_FILE, failure.getLocation().getLineNumber());
  }

  /** The parser's message, without the position that it puts in front. */
  public static String cause(XMLStreamException failure) {
    return String.valueOf(failure.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
  }
}
