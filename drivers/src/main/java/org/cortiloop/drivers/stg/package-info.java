/** The Multi Channel Systems STG4008, through a bridge process to the vendor's .NET library. */
@NullMarked
package org.cortiloop.drivers.stg;

import org.jspecify.annotations.NullMarked;
