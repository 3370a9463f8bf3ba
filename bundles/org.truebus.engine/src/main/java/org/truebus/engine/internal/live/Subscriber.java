package org.truebus.engine.internal.live;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;

/** A source under the user's name for it, with what is asked of it. */
public record Subscriber(String name, Source source, Subscription subscription) {

  /** Finds the source of a URI's scheme. No message quotes the URI, which may hold a secret. */
  public static Source find(String name, URI uri, Function<String, Source> sources) {
    if (uri.getScheme() == null) {
      throw new RefusalException("source '" + name + "' needs a URI such as SCHEME://HOST:PORT");
    }
    if (Objects.requireNonNullElse(uri.getRawAuthority(), "").matches(".*:.*@.*")) {
      throw new RefusalException(
          "source '" + name + "': a URI may not hold a password, since other users can see it");
    }
    return sources.apply(uri.getScheme());
  }

  /** Checks the URI's options against the source. */
  public Subscriber {
    URI uri = subscription.uri();
    Settings settings = subscription.settings();
    List<String> keys = source.options().stream().map(Option::key).toList();
    for (String key : settings.given().keySet()) {
      if (!keys.contains(key)) {
        throw new RefusalException(
            "source '%s': %s has no option '%s'; it has %s"
                .formatted(
                    name, uri.getScheme(), key, keys.isEmpty() ? "none" : String.join(", ", keys)));
      }
    }
    source.options().forEach(settings::get);
  }

  Source.Connection connect() throws IOException {
    return Objects.requireNonNull(source.connect(subscription), "connect() returned null");
  }
}
