package org.cortiloop.dsp.input;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Describes one component of a settings record, and so one key of a protocol file.
 *
 * <p>A component may be a number, boolean, string, path, enum, list, map with string keys, or another such record. It is
 * required unless it has a {@link #fallback()} or is {@code @Nullable}. A check that spans several components belongs in
 * the record's constructor, which throws {@link InputException}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Setting {
    /** The value when the key is absent, written as YAML: {@code "500"}, {@code "[]"}, {@code "{}"}. */
    String fallback() default "";

    /** What the console's form calls the key, without its unit. By default the key's own words. */
    String label() default "";

    /** A sentence that the console's form shows with the field. */
    String help() default "";

    /** For a list of strings: words that stand alone in place of the list, such as {@code all}, in any letter case. */
    String[] keywords() default {};

    /** The least value allowed, for a number or each number in a list. */
    double min() default Double.NEGATIVE_INFINITY;

    /** The greatest value allowed. */
    double max() default Double.POSITIVE_INFINITY;
}
