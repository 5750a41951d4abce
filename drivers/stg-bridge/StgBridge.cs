// Connects Cortiloop to an STG4008, whose vendor library is .NET only. It is C# 5, which Windows can build as it comes.
//
//   StgBridge.exe OUTPUT [SERIAL]      OUTPUT counts from 0
//
// Commands are lines on standard input. Each gets one line back: "ok", or "refused" and a sentence.
//
//   (at the start)     answers "ok OUTPUTS RANGE_NA RESOLUTION_NA TIME_STEP_US" once the device is stopped and empty
//   sync US            from the next load on, holds the sync output for at least this long from each pulse's start
//   load NA US ...     programs these steps to play once for each trigger
//   fire               triggers by software
//   expect             announces a trigger by TTL
//   stop               stops between two pulses, and empties the device
//   ping               does nothing
//
// "fault" and a sentence can come at any time. After any refusal or fault, after a second of silence and at the end of
// the input, the device is stopped and emptied.

using System;
using System.Collections.Concurrent;
using System.Globalization;
using System.Linq;
using System.Threading;

internal static class StgBridge
{
    private const int SilenceMs = 1000;

    private static readonly BlockingCollection<string> Commands = new BlockingCollection<string>();
    private static int stopsWaiting;

    private static int Main(string[] arguments)
    {
        // Ctrl-C reaches the server too, which then closes the pipe. Dying first would leave the device programmed.
        Console.CancelKeyPress += (sender, press) => press.Cancel = true;
        try
        {
            return Run(uint.Parse(arguments[0], CultureInfo.InvariantCulture), arguments.Length > 1 ? arguments[1] : null);
        }
        catch (Exception failure)
        {
            Say("refused " + Sentence(failure));
            return 1;
        }
    }

    // Apart from Main, so that a missing vendor library is an exception that Main can explain.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static int Run(uint output, string serialNumber)
    {
        using (StgDevice device = new StgDevice(output, serialNumber))
        {
            Say("ok " + device.Describe());
            new Thread(ReadCommands) { IsBackground = true }.Start();
            while (!Commands.IsCompleted)
            {
                string line;
                if (Commands.TryTake(out line, SilenceMs))
                {
                    Attempt(device, "refused ", () => { Obey(device, line.Split(' ')); Say("ok"); });
                    Attempt(device, "fault ", device.CheckTriggerCount);
                }
                else if (device.IsProgrammed && !Commands.IsCompleted)
                {
                    Attempt(device, "fault ", () => { throw new TimeoutException("The server fell silent, so the stimulator was emptied."); });
                }
            }
        }
        return 0;
    }

    private static void ReadCommands()
    {
        try
        {
            for (string line = Console.ReadLine(); line != null; line = Console.ReadLine())
            {
                if (line == "stop")
                {
                    Interlocked.Increment(ref stopsWaiting);
                }
                Commands.Add(line);
            }
        }
        finally
        {
            Interlocked.Increment(ref stopsWaiting);
            Commands.CompleteAdding();
        }
    }

    private static void Obey(StgDevice device, string[] words)
    {
        switch (words[0])
        {
            case "sync":
                device.HoldSyncFor(long.Parse(words[1], CultureInfo.InvariantCulture));
                break;
            case "load":
                long[] numbers = words.Skip(1).Select(word => long.Parse(word, CultureInfo.InvariantCulture)).ToArray();
                device.Load(numbers.Where((number, i) => i % 2 == 0).ToArray(), numbers.Where((number, i) => i % 2 == 1).ToArray());
                break;
            case "fire":
                if (Volatile.Read(ref stopsWaiting) > 0)
                {
                    throw new InvalidOperationException("The last pulse was not given, since a stop overtook it.");
                }
                device.Fire();
                break;
            case "expect":
                device.ExpectTrigger();
                break;
            case "stop":
                Interlocked.Decrement(ref stopsWaiting);
                device.StopAndEmpty();
                break;
            case "ping":
                break;
            default:
                throw new InvalidOperationException("The bridge knows no command '" + words[0] + "'; build it anew for this Cortiloop.");
        }
    }

    private static void Attempt(StgDevice device, string verdict, Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure)
        {
            string sentence = Sentence(failure);
            try
            {
                device.StopAndEmpty();
            }
            catch (Exception)
            {
                sentence += " The stimulator could not be emptied; switch it off.";
            }
            Say(verdict + sentence);
        }
    }

    private static string Sentence(Exception failure)
    {
        bool library = failure is System.IO.FileNotFoundException || failure is BadImageFormatException || failure is TypeLoadException;
        string text = failure.Message.Replace('\r', ' ').Replace('\n', ' ');
        return library
            ? "McsUsbNet.dll could not be loaded (" + text + "); put its 64-bit version 5 beside the bridge, and install the Visual C++ 2019 runtime."
            : text;
    }

    private static void Say(string line)
    {
        try
        {
            Console.Out.WriteLine(line);
            Console.Out.Flush();
        }
        catch (System.IO.IOException)
        {
            // The server has gone, and the end of the input will follow.
        }
    }
}
