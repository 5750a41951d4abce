using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Globalization;
using System.Linq;
using System.Threading;
using Mcs.Usb;

// One current output of an STG4008 in download mode, on the first trigger and the first sync output.
internal sealed class StgDevice : IDisposable
{
    private const uint FirstTrigger = 1;
    private const int TimeStepUs = 20;
    // The sync output is high during each pulse, and its second bit shields the pulse from a stop that honours it.
    private const ushort SyncInPulse = 0x03;
    private const ushort SyncHeld = 0x01;
    private const int SparePulses = 0x80;
    private const int LongestGentleStopMs = 100;
    private const int TriggerArrivesWithinMs = 300;

    private readonly CStg200xDownloadNet stg = new CStg200xDownloadNet();
    private readonly uint output;
    private readonly uint outputs;
    private readonly uint syncOutputs;
    private readonly int triggers;
    private readonly int rangeNa;
    private readonly int resolutionNa;
    private readonly Stopwatch sinceTrigger = Stopwatch.StartNew();
    private long syncHoldUs;
    private uint triggersDue;
    private uint triggersAtLoad;
    private bool surplusBefore;

    internal StgDevice(uint output, string serialNumber)
    {
        this.output = output;
        uint status = stg.Connect(Find(serialNumber));
        Require(status == 0, "The stimulator cannot be opened (" + CMcsUsbNet.GetErrorText(status) + "); close MC_Stimulus II, or switch it off and on.");
        try
        {
            outputs = stg.GetNumberOfAnalogChannels();
            syncOutputs = stg.GetNumberOfSyncoutChannels();
            triggers = (int)stg.GetNumberOfTriggerInputs();
            // Programs outlive whoever loaded them, so this comes before all else.
            StopAndEmpty();
            stg.DisableMultiFileMode();
            StopAndEmpty();
            // The library encodes in 20 us ticks whatever rate another program has left, and longer ticks would multiply the charge.
            int tickNs = stg.GetTimeResolutionInNanoSeconds();
            Require(tickNs == TimeStepUs * 1000, "The stimulator's time step is " + tickNs + " ns and must be 20000, or every pulse would have another length; another program may have changed its output rate. Switch it off and on, or set 50 kHz there.");
            Require(output < outputs, "The stimulator has only " + outputs + " outputs; lower stimulation.electrode.output.");
            stg.SetCurrentMode();
            // By default a trigger during a train would cut it short.
            stg.SetupRetriggerMode(RetriggerActionEnumNet.Ignore, RetriggerActionEnumNet.Ignore);
            rangeNa = stg.GetCurrentRangeInNanoAmp(output);
            resolutionNa = stg.GetCurrentResolutionInNanoAmp(output);
            Require(rangeNa > 0 && resolutionNa > 0, "The stimulator reports no usable current range.");
        }
        catch (Exception)
        {
            // A program that ends while connected leaves the device locked.
            stg.Disconnect();
            throw;
        }
    }

    internal bool IsProgrammed { get; private set; }

    internal string Describe()
    {
        return string.Format(CultureInfo.InvariantCulture, "{0} {1} {2} {3}", outputs, rangeNa, resolutionNa, TimeStepUs);
    }

    internal void HoldSyncFor(long leastUs)
    {
        syncHoldUs = (leastUs + TimeStepUs - 1) / TimeStepUs * TimeStepUs;
    }

    internal void Load(long[] currentsNa, long[] durationsUs)
    {
        Require(currentsNa.Length > 0 && currentsNa.Length == durationsUs.Length, "A waveform needs a duration for each current.");
        // The library takes a duration of 0 for a loop marker.
        Require(durationsUs.All(us => us > 0 && us % TimeStepUs == 0), "Each duration must be a multiple of 20 us, and not 0.");
        Require(currentsNa.All(na => Math.Abs(na) <= rangeNa && na % resolutionNa == 0), "A current is beyond the stimulator's range or between its steps.");
        Require(currentsNa.Last() == 0, "A waveform must end at 0, since an output may hold its last value.");
        Require(currentsNa.Zip(durationsUs, (na, us) => checked(na * us)).Sum() == 0, "The waveform's charge does not balance.");
        List<Step> steps = WithSync(currentsNa, durationsUs);

        SettleTriggerCount();
        StopGently();
        MapFirstTrigger(0, 0);
        ulong[] durations = steps.Select(step => (ulong)step.DurationUs).ToArray();
        stg.PrepareAndSendData(output, steps.Select(step => (int)step.CurrentNa).ToArray(), durations, STG_DestinationEnumNet.channeldata_current);
        stg.ClearSyncData(0);
        stg.SendSyncData(0, steps.Select(step => step.Sync).ToArray(), durations);
        triggersAtLoad = TriggerCount();
        triggersDue = 0;
        surplusBefore = false;
        MapFirstTrigger(1u << (int)output, 1);
        IsProgrammed = true;
    }

    internal void Fire()
    {
        ExpectTrigger();
        stg.SendStart(FirstTrigger);
    }

    internal void ExpectTrigger()
    {
        Require(IsProgrammed, "The stimulator was fired while empty.");
        triggersDue++;
        sinceTrigger.Restart();
    }

    // Finds pulses that nobody asked for, as from the front button, and TTL edges that never arrived.
    internal void CheckTriggerCount()
    {
        if (!IsProgrammed)
        {
            return;
        }
        uint count = TriggerCount() - triggersAtLoad;
        // An edge can overtake its announcement, so a surplus counts only if it is still there at the next look.
        bool surplus = count > triggersDue;
        Require(!(surplus && surplusBefore), "The stimulator was triggered by something other than Cortiloop; check its trigger input and front buttons.");
        surplusBefore = surplus;
        Require(count >= triggersDue || sinceTrigger.ElapsedMilliseconds < TriggerArrivesWithinMs, "A trigger did not reach the stimulator; if a trigger box fires it, check the cable to trigger input 1.");
    }

    internal void StopAndEmpty()
    {
        IsProgrammed = false;
        StopGently();
        MapFirstTrigger(0, 0);
        for (uint channel = 0; channel < outputs; channel++)
        {
            stg.ClearChannelData(channel);
        }
        for (uint channel = 0; channel < syncOutputs; channel++)
        {
            stg.ClearSyncData(channel);
        }
    }

    public void Dispose()
    {
        try
        {
            StopAndEmpty();
        }
        finally
        {
            stg.Disconnect();
            stg.Dispose();
        }
    }

    // Splits each pause where the sync output falls, and lengthens the last if need be. No pulse moves, and both outputs get
    // the same steps, since what the device makes of lists that differ in length is not known.
    private List<Step> WithSync(long[] currentsNa, long[] durationsUs)
    {
        List<Step> steps = new List<Step>();
        long charge = 0, owedUs = 0;
        for (int i = 0; i < currentsNa.Length; i++)
        {
            long us = durationsUs[i];
            if (charge != 0 || currentsNa[i] != 0)
            {
                owedUs = Math.Max(0, (charge == 0 ? syncHoldUs : owedUs) - us);
                charge += currentsNa[i] * us;
                steps.Add(new Step { CurrentNa = currentsNa[i], DurationUs = us, Sync = SyncInPulse });
                continue;
            }
            if (i == currentsNa.Length - 1)
            {
                us = Math.Max(us, owedUs + TimeStepUs);
            }
            long heldUs = Math.Min(owedUs, us);
            owedUs -= heldUs;
            steps.Add(new Step { DurationUs = heldUs, Sync = SyncHeld });
            steps.Add(new Step { DurationUs = us - heldUs });
        }
        steps.RemoveAll(step => step.DurationUs == 0);
        return steps;
    }

    // A download resets the count, so all that it has to tell must be heard first.
    private void SettleTriggerCount()
    {
        while (IsProgrammed && TriggerCount() - triggersAtLoad != triggersDue)
        {
            CheckTriggerCount();
            Thread.Sleep(5);
        }
    }

    // A plain stop can fall between a pulse's phases and leave its charge in the tissue. Whether the device postpones or
    // drops a stop that spares pulses is not known, so it is repeated. In the end stopping comes before balance.
    // It never yields the processor: on a busy machine that would leave few tries.
    private void StopGently()
    {
        uint allTriggers = (1u << triggers) - 1;
        Stopwatch trying = Stopwatch.StartNew();
        try
        {
            do
            {
                stg.SendStop(allTriggers, SparePulses);
            }
            while (stg.QueryTriggerstatus().TiggerStatus.Contains(Stg200xTriggerStatusEnumNet.Running) && trying.ElapsedMilliseconds < LongestGentleStopMs);
        }
        finally
        {
            stg.SendStop(allTriggers);
        }
    }

    // Every other trigger gets nothing, and each a repeat of 1: the 0 of a fresh array would mean "for ever".
    private void MapFirstTrigger(uint channelMap, uint syncMap)
    {
        uint[] channels = new uint[triggers];
        uint[] syncs = new uint[triggers];
        uint[] repeats = Enumerable.Repeat(1u, triggers).ToArray();
        channels[0] = channelMap;
        syncs[0] = syncMap;
        stg.SetupTrigger(0, channels, syncs, repeats);
        uint[] readChannels, readSyncs, readRepeats;
        stg.GetTrigger(out readChannels, out readSyncs, out readRepeats);
        Require(
            readChannels.Take(triggers).SequenceEqual(channels) && readSyncs.Take(triggers).SequenceEqual(syncs) && readRepeats.Take(triggers).SequenceEqual(repeats),
            "The stimulator's trigger settings read back other than they were sent; switch it off and on.");
    }

    private uint TriggerCount()
    {
        uint[] sweeps, counts;
        stg.GetSweepCount(out sweeps, out counts);
        return counts[0];
    }

    private static CMcsUsbListEntryNet Find(string serialNumber)
    {
        CMcsUsbListNet list = new CMcsUsbListNet(DeviceEnumNet.MCS_STG_DEVICE);
        CMcsUsbListEntryNet[] all = Enumerable.Range(0, (int)list.Count).Select(i => list.GetUsbListEntry((uint)i)).ToArray();
        Require(all.Length > 0, "No stimulator was found; check its power, its USB cable and the vendor's driver.");
        CMcsUsbListEntryNet[] fitting = all.Where(entry => serialNumber == null || entry.SerialNumber == serialNumber).ToArray();
        Require(fitting.Length == 1, "Set stimulation.stimulator.serialNumber to one of: " + string.Join(", ", all.Select(entry => entry.SerialNumber)) + ".");
        return fitting[0];
    }

    private struct Step
    {
        internal long CurrentNa, DurationUs;
        internal ushort Sync;
    }

    private static void Require(bool condition, string sentence)
    {
        if (!condition)
        {
            throw new InvalidOperationException(sentence);
        }
    }
}
