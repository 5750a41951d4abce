package org.cortiloop.server.engine.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * On a paradigm's settings record: keys, its own or common ones, that have no effect on it. The console's forms leave them
 * out. It changes nothing about what a protocol file may hold.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Repeatable(Unused.All.class)
public @interface Unused {
    /** Dotted keys. A section stands for all the keys in it. */
    String[] keys();

    /** The keys in those sections that do have an effect, each by the last part of its name. */
    String[] but() default {};

    /** It holds only while all of these dotted keys have a value. */
    String[] with() default {};

    /** It holds only while none of these has one. */
    String[] without() default {};

    /** Lets a record have several. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE)
    @interface All {
        Unused[] value();
    }
}
