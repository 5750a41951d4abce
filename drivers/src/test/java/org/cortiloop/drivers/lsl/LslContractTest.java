package org.cortiloop.drivers.lsl;

import java.io.IOException;
import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.DeviceRig;

class LslContractTest extends AmplifierContract {
    @Override
    protected DeviceRig<?> rig() throws IOException {
        return new LiblslRig();
    }
}
