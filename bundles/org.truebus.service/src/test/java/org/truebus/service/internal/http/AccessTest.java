package org.truebus.service.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.plugin.RefusalException;

/** An {@link Access} opens no socket, so none of these addresses is ever bound. */
class AccessTest {
  private static Access access(String address, Optional<String> token) throws IOException {
    return new Access(InetAddress.getByName(address), token, Optional.empty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1", "2001:db8::1", "::ffff:192.0.2.1"})
  void anyAddressButLoopbackNeedsAToken(String address) throws IOException {
    assertThatThrownBy(() -> access(address, Optional.empty()))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("needs a token");
    assertThat(access(address, Optional.of("0123456789abcdef")).isExposed()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "127.8.9.10", "::1"})
  void loopbackNeedsNone(String address) throws IOException {
    assertThat(access(address, Optional.empty()).isExposed()).isFalse();
  }

  @Test
  void aWeakTokenIsRefusedWithoutBeingRepeated() {
    for (String token : new String[] {"", "hunter2", "hunter2 hunter2 hunter2"}) {
      assertThatThrownBy(() -> access("127.0.0.1", Optional.of(token)))
          .hasMessageContaining("16 to 1024")
          .hasMessageNotContaining("hunter2");
    }
  }
}
