package org.cortiloop.drivers.pentusa;

import java.io.IOException;
import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.DeviceRig;

class PentusaContractTest extends AmplifierContract {
    @Override
    protected DeviceRig<?> rig() throws IOException {
        return new PentusaRig(32, 30);
    }

    @Override
    protected DeviceRig<?> rigThatLoses() throws IOException {
        return new PentusaRig(32, 3);
    }
}
