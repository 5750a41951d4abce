/** g.tec's g.USBamp, alone or chained, through the Windows DLL or the Linux gAPI. */
@NullMarked
package org.cortiloop.drivers.gusbamp;

import org.jspecify.annotations.NullMarked;
