package org.osgi.framework;

public interface ServiceRegistration<S> {}
