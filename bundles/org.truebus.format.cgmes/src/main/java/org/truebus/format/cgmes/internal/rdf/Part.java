package org.truebus.format.cgmes.internal.rdf;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.text.Xml;

/**
 * One XML file of a set.
 *
 * @param name what messages call it, such as {@code grid.zip/EQ.xml}
 */
public record Part(String name, Opener opener) {
  /** What follows this much of a text is dropped. */
  private static final int MAX_TEXT = 4096;

  private static final int DECLARATION_BYTES = 200;
  private static final Pattern ENCODING =
      Pattern.compile("^<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

  /** Gives the bytes from the start. */
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  /** Works through a document. */
  @FunctionalInterface
  public interface Pass<T> {
    T over(XMLStreamReader xml) throws XMLStreamException, IOException;
  }

  /** Its name without the folders and archives around it. */
  public String fileName() {
    return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  }

  /** Parses it from its root element on. */
  public <T> T read(Pass<T> pass) throws IOException {
    try (InputStream in = new BufferedInputStream(opener.open(), 1 << 16)) {
      XMLStreamReader xml = Xml.reader(new InputStreamReader(in, charset(in)));
      while (xml.next() != XMLStreamConstants.START_ELEMENT) {
        if (xml.getEventType() == XMLStreamConstants.DTD) {
          throw fault(1, "CGMES has no DOCTYPE, and none is read; remove it").alone();
        }
      }
      return pass.over(xml);
    } catch (XMLStreamException e) {
      String cause =
          e.getNestedException() instanceof IOException unpacking
              ? unpacking.getMessage()
              : Xml.cause(e);
      InputException failure = damaged(Xml.line(e), cause);
      failure.initCause(e);
      throw failure;
    } catch (ZipException | EOFException e) {
      InputException failure = damaged(Problem.WHOLE_FILE, e.getMessage());
      failure.initCause(e);
      throw failure;
    }
  }

  private InputException damaged(int line, String cause) {
    return fault(line, "damaged or truncated, so export it again: " + cause).alone();
  }

  /** Finds the encoding, and skips a byte-order mark. */
  private static Charset charset(InputStream in) throws IOException {
    in.mark(DECLARATION_BYTES);
    String start = new String(in.readNBytes(DECLARATION_BYTES), StandardCharsets.ISO_8859_1);
    in.reset();
    if (start.startsWith("\u00FF\u00FE") || start.startsWith("\u00FE\u00FF")) {
      return StandardCharsets.UTF_16;
    }
    in.skipNBytes(start.startsWith("\u00EF\u00BB\u00BF") ? 3 : 0);
    Matcher declared = ENCODING.matcher(start);
    return declared.find() && Charset.isSupported(declared.group(1))
        ? Charset.forName(declared.group(1))
        : StandardCharsets.UTF_8;
  }

  /** Reads to the end of the present element, and gives its own text. */
  public static String text(XMLStreamReader xml) throws XMLStreamException {
    String text = "";
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        depth++;
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      } else if (depth == 1 && xml.isCharacters() && text.length() < MAX_TEXT) {
        text = text.isEmpty() ? xml.getText() : text + xml.getText();
      }
    }
    return text.strip();
  }

  public Fault fault(int line, String message) {
    return new Fault(name, line, message);
  }
}
