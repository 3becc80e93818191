package org.cytoscape.work;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

@Retention(RetentionPolicy.RUNTIME)
public @interface Tunable {
    String description() default "";
    String longDescription() default "";
    String tooltip() default "";
}
