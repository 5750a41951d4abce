package org.cortiloop.drivers.gusbamp;

import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.DeviceRig;

class WindowsContractTest extends AmplifierContract {
    @Override
    protected DeviceRig<?> rig() {
        return new GusbampRig(true, 1);
    }
}
