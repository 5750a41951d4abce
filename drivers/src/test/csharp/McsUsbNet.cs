// A stand-in for the vendor's library, with its signatures and the device's documented hazards. It drives nothing.
// It lives in the folder that it is loaded from: "faults" holds words that make it misbehave, each byte of "edges" is
// an edge on trigger input 1, and "log" gets a line for each thing that a patient would have felt. "sync" holds the
// last program of the first sync output.

using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Threading;

namespace Mcs.Usb
{
    public enum DeviceEnumNet { MCS_STG_DEVICE = 4 }
    public enum STG_DestinationEnumNet { channeldata_voltage, channeldata_current, syncoutdata }
    public enum RetriggerActionEnumNet { Stop, Restart, Ignore, Gate, Single }
    public enum Stg200xTriggerStatusEnumNet { Idle, Running, Finished, Armed }

    public class StgStatusNet { public Stg200xTriggerStatusEnumNet[] TiggerStatus; }

    public class CMcsUsbListEntryNet { public string SerialNumber { get; set; } }

    public class CMcsUsbListNet
    {
        public CMcsUsbListNet(DeviceEnumNet kind) { }
        public uint Count { get { return CMcsUsbNet.Has("absent") ? 0u : CMcsUsbNet.Has("two") ? 2u : 1u; } }
        public CMcsUsbListEntryNet GetUsbListEntry(uint index) { return new CMcsUsbListEntryNet { SerialNumber = "S" + index }; }
    }

    public class CMcsUsbNet
    {
        protected static readonly string Folder = Path.GetDirectoryName(typeof(CMcsUsbNet).Assembly.Location);

        public static string GetErrorText(uint status) { return status == 0xE01F0010 ? "locked" : "no error"; }

        internal static bool Has(string fault)
        {
            string file = Path.Combine(Folder, "faults");
            return File.Exists(file) && File.ReadAllText(file).Split(' ').Contains(fault);
        }

        protected static void Log(string line) { File.AppendAllText(Path.Combine(Folder, "log"), line + "\n"); }
    }

    public class CStg200xDownloadNet : CMcsUsbNet
    {
        private readonly object gate = new object();
        private readonly int[][] currents = new int[8][];
        private readonly ulong[][] durations = new ulong[8][];
        // Made at the download, since compiling that code would make the first pulse late.
        private readonly string[] described = new string[8];
        private ushort[] sync;
        private uint[] channelMap = new uint[8], syncMap = new uint[8], repeat = new uint[8];
        private RetriggerActionEnumNet retrigger = RetriggerActionEnumNet.Stop;
        private bool currentMode, multiFile = true;
        // What a call would take over USB. A train moves on by this much with each stop that it drops.
        private const int CallUs = 250;
        private long callsUs;
        private Stopwatch playing;
        private int playingChannel;
        private uint triggerCount;
        private long edgesSeen;

        public uint Connect(CMcsUsbListEntryNet entry)
        {
            if (Has("locked")) return 0xE01F0010;
            // Somebody's old program, set to repeat for ever.
            currents[5] = new[] { 9000000, 0 };
            durations[5] = new ulong[] { 1000, 1000 };
            channelMap[0] = 1 << 5;
            edgesSeen = Edges();
            Log("connected " + Process.GetCurrentProcess().Id);
            new Thread(WatchEdges) { IsBackground = true }.Start();
            return 0;
        }

        public void Disconnect() { lock (gate) Log("disconnected " + (Running() ? "running" : IsEmpty() ? "empty" : "programmed")); }
        public void Dispose() { }
        public uint GetNumberOfAnalogChannels() { return 8; }
        public uint GetNumberOfSyncoutChannels() { return 8; }
        public uint GetNumberOfTriggerInputs() { return 8; }
        public int GetCurrentRangeInNanoAmp(uint channel) { return Has("small") ? 1600000 : 16000000; }
        public int GetCurrentResolutionInNanoAmp(uint channel) { return Has("small") ? 200 : 2000; }
        // 1e9 over the output rate, which another program may have left at 10 kHz.
        public int GetTimeResolutionInNanoSeconds() { return 1000000000 / (Has("rate") ? 10000 : 50000); }
        public void SetCurrentMode() { currentMode = true; }
        public void DisableMultiFileMode() { multiFile = false; }
        public void SetupRetriggerMode(RetriggerActionEnumNet same, RetriggerActionEnumNet other) { retrigger = same; }
        public void ClearSyncData(uint channel) { if (channel == 0) sync = null; }

        public void SendSyncData(uint channel, ushort[] levels, ulong[] us)
        {
            if (us.Any(time => time == 0 || time % 20 != 0)) Log("HAZARD duration");
            sync = levels;
            File.WriteAllText(Path.Combine(Folder, "sync"), string.Join(" ", levels.Zip(us, (level, time) => level + "x" + time)));
        }

        public void SetupTrigger(uint first, uint[] channels, uint[] syncs, uint[] repeats)
        {
            lock (gate)
            {
                channelMap = (uint[])channels.Clone();
                syncMap = (uint[])syncs.Clone();
                repeat = Has("repeat") && channels[0] != 0 ? new uint[8] : (uint[])repeats.Clone();
            }
        }

        public void GetTrigger(out uint[] channels, out uint[] syncs, out uint[] repeats)
        {
            channels = channelMap;
            syncs = syncMap;
            repeats = repeat;
        }

        public void ClearChannelData(uint channel)
        {
            lock (gate)
            {
                bool wasEmpty = IsEmpty();
                if (channel == playingChannel) Cut();
                currents[channel] = null;
                if (!wasEmpty && IsEmpty()) Log("emptied");
            }
        }

        public void PrepareAndSendData(uint channel, int[] amplitudes, ulong[] us, STG_DestinationEnumNet destination)
        {
            Thread.Sleep(30);
            lock (gate)
            {
                if (Has("unplugged")) throw new InvalidOperationException("The device was removed.");
                if (destination != STG_DestinationEnumNet.channeldata_current || !currentMode) Log("HAZARD not in current mode");
                if (us.Any(time => time == 0 || time % 20 != 0)) Log("HAZARD duration");
                if (amplitudes.Any(na => Math.Abs(na) > GetCurrentRangeInNanoAmp(channel))) Log("HAZARD range");
                Cut();
                currents[channel] = amplitudes;
                durations[channel] = us;
                described[channel] = string.Join(" ", amplitudes.Zip(us, (na, time) => na + "x" + time).Take(4));
                triggerCount = 0;
            }
        }

        public void SendStart(uint triggerMap)
        {
            if (Has("slow")) Thread.Sleep(400);
            if ((triggerMap & 1) != 0) Trigger();
        }

        public void SendStop(uint triggerMap) { SendStop(triggerMap, 0); }

        public void SendStop(uint triggerMap, int options)
        {
            if (Has("sluggish")) Thread.Sleep(150);
            lock (gate)
            {
                if ((triggerMap & 1) == 0 || !Running()) return;
                long atUs = ElapsedUs();
                int step = StepAt(atUs);
                if (options == 0x80 && (syncMap[0] & 1) != 0 && sync != null && step < sync.Length && (sync[step] & 2) != 0)
                {
                    callsUs += CallUs;
                    return;
                }
                Cut(atUs);
            }
        }

        public StgStatusNet QueryTriggerstatus()
        {
            StgStatusNet status = new StgStatusNet { TiggerStatus = new Stg200xTriggerStatusEnumNet[8] };
            lock (gate) status.TiggerStatus[0] = Running() ? Stg200xTriggerStatusEnumNet.Running : Stg200xTriggerStatusEnumNet.Idle;
            return status;
        }

        public void GetSweepCount(out uint[] sweeps, out uint[] triggers)
        {
            TakeEdges();
            sweeps = triggers = new[] { triggerCount, 0u, 0u, 0u, 0u, 0u, 0u, 0u };
        }

        private void WatchEdges()
        {
            for (; ; Thread.Sleep(2)) TakeEdges();
        }

        // A device does not wait for a thread, so an edge has had its effect by the time the count is read.
        private void TakeEdges()
        {
            lock (gate) for (; edgesSeen < Edges(); edgesSeen++) Trigger();
        }

        private static long Edges()
        {
            FileInfo file = new FileInfo(Path.Combine(Folder, "edges"));
            return file.Exists ? file.Length : 0;
        }

        private void Trigger()
        {
            lock (gate)
            {
                if (Running())
                {
                    if (retrigger != RetriggerActionEnumNet.Ignore) Cut();
                    return;
                }
                for (int channel = 0; channel < 8; channel++)
                {
                    if ((channelMap[0] >> channel & 1) == 0 || currents[channel] == null) continue;
                    if (repeat[0] != 1 || multiFile) Log("HAZARD repeat " + repeat[0]);
                    Log("played " + channel + ": " + described[channel]);
                    triggerCount++;
                    playingChannel = channel;
                    playing = Stopwatch.StartNew();
                    callsUs = 0;
                }
            }
        }

        private void Cut() { if (Running()) Cut(ElapsedUs()); }

        private void Cut(long atUs)
        {
            long charge = 0, left = atUs;
            for (int i = 0; i < currents[playingChannel].Length && left > 0; i++)
            {
                charge += currents[playingChannel][i] * Math.Min(left, (long)durations[playingChannel][i]);
                left -= (long)durations[playingChannel][i];
            }
            Log(charge == 0 ? "cut between pulses" : "HAZARD net charge");
            playing = null;
        }

        private long ElapsedUs() { return playing.Elapsed.Ticks / 10 + callsUs; }

        private int StepAt(long us)
        {
            int step = 0;
            for (; step < durations[playingChannel].Length && us >= (long)durations[playingChannel][step]; step++) us -= (long)durations[playingChannel][step];
            return step;
        }

        private bool Running()
        {
            if (playing != null && StepAt(ElapsedUs()) == durations[playingChannel].Length) playing = null;
            return playing != null;
        }

        private bool IsEmpty() { return currents.All(program => program == null); }
    }
}
