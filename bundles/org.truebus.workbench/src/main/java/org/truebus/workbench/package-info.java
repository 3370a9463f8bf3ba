/**
 * What a view of another plug-in can see and do in the workbench. A view that is contributed to
 * {@code org.eclipse.ui.views} gets a tab under the diagram, and starts from {@link
 * org.truebus.workbench.OpenNetwork#follow}.
 */
package org.truebus.workbench;
