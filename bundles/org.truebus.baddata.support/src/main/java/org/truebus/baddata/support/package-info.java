/**
 * What bad-data schemes share. Write a {@link org.truebus.baddata.support.Method} that accuses
 * meters, and {@link org.truebus.baddata.support.Procedure} makes a whole scheme of it: detection,
 * removal that keeps the state observable, review and findings.
 */
package org.truebus.baddata.support;
