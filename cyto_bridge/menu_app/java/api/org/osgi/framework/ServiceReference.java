package org.osgi.framework;

public interface ServiceReference<S> {}
