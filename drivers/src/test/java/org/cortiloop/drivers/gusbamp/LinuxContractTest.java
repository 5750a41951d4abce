package org.cortiloop.drivers.gusbamp;

import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.DeviceRig;

class LinuxContractTest extends AmplifierContract {
    @Override
    protected DeviceRig<?> rig() {
        return new GusbampRig(false, 2);
    }
}
