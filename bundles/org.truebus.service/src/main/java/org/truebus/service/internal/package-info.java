/**
 * The command {@code serve}. {@code live} estimates, stores and publishes the scans; {@code http}
 * is a guarded server that knows nothing of them; {@code api} joins the two.
 */
package org.truebus.service.internal;
