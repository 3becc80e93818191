package org.osgi.framework;

import java.util.Dictionary;

public interface BundleContext {
    <S> ServiceReference<S> getServiceReference(Class<S> type);
    ServiceReference<?>[] getServiceReferences(String type, String filter) throws Exception;
    <S> S getService(ServiceReference<S> reference);
    <S> ServiceRegistration<S> registerService(Class<S> type, S service, Dictionary<String, ?> properties);
}
