package org.truebus.io.text;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.truebus.io.Problem;

/** XML parsing that reads nothing but the given document. */
public final class Xml {
  private static final int MAX_DEPTH = 50;
  private static final int MAX_LENGTH = 4_000_000;

  private Xml() {}

  /** Stops a parser that would gather one huge tag, text or comment in memory. */
  private static final class Metered extends FilterReader {
    private long sinceEvent;

    Metered(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] buffer, int start, int length) throws IOException {
      int count = super.read(buffer, start, length);
      sinceEvent += count;
      if (sinceEvent > MAX_LENGTH) {
        throw new IOException("too large: a tag or text may have " + MAX_LENGTH + " characters");
      }
      return count;
    }
  }

  /**
   * A pull parser that ignores document type definitions and entities, and limits nesting and
   * lengths.
   */
  public static XMLStreamReader reader(Reader text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    Metered metered = new Metered(text);
    return new StreamReaderDelegate(factory.createXMLStreamReader(metered)) {
      @Override
      public int next() throws XMLStreamException {
        metered.sinceEvent = 0;
        return super.next();
      }

      @Override
      public int nextTag() throws XMLStreamException {
        metered.sinceEvent = 0;
        return super.nextTag();
      }
    };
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
