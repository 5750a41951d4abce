package org.cortiloop.drivers.dsi;

import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.DeviceRig;

class HeadsetContractTest extends AmplifierContract {
    @Override
    protected DeviceRig<?> rig() {
        return new HeadsetRig();
    }
}
