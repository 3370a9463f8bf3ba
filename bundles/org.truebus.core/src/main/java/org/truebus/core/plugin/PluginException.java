package org.truebus.core.plugin;

/** Says that a plug-in is at fault: it did not load, threw, or gave an impossible answer. */
public class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A fault that completes the sentence "Plug-in 'id' ...". */
  public PluginException(String pluginId, String fault) {
    super("plug-in '" + pluginId + "' " + fault);
  }

  /** A fault that showed as an exception, which the message quotes. */
  public PluginException(String pluginId, String fault, Throwable cause) {
    super("plug-in '" + pluginId + "' " + fault + ": " + cause, cause);
  }
}
