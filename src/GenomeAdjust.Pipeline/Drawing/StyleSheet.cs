namespace GenomeAdjust.Pipeline.Drawing;

/// <summary>The look of the page. The colours are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
internal static class StyleSheet
{
    public const int Colours = 6;

    public const string Text = """
        body { margin: 0 auto; max-width: 1180px; padding: 20px; color: #1d2329; background: #fff;
          font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
        h1 { font-size: 24px; margin: 0 0 10px }
        h2 { font-size: 19px; margin: 26px 0 10px; padding-top: 14px; border-top: 1px solid #d5dae0 }
        h3 { font-size: 15px; margin: 18px 0 6px }
        dl { margin: 0 }
        dt, figcaption, .note { color: #56616c; font-size: 13px }
        dd { margin: 0 }
        .job { display: grid; grid-template-columns: max-content 1fr; gap: 2px 14px; align-items: baseline }
        .figures { display: flex; flex-wrap: wrap; gap: 8px; margin-bottom: 10px }
        .figures div { flex: 1 1 auto; padding: 7px 12px; background: #f2f5f8; border-radius: 6px }
        .figures dd { font-size: 20px; font-weight: 600 }
        .warnings { padding: 8px 12px 8px 28px; background: #fff6e3; border-left: 4px solid #e69f00 }
        blockquote { margin: 0; padding: 10px 14px; background: #f2f5f8; border-radius: 6px }
        .scroll { overflow-x: auto }
        table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }
        th, td { padding: 4px 16px 4px 0; text-align: left; white-space: nowrap; border-bottom: 1px solid #e6eaee }
        .methods th { min-width: 5.5em; white-space: normal; overflow-wrap: normal; vertical-align: bottom }
        .plots { display: grid; grid-template-columns: 1fr 1fr; gap: 0 32px }
        figure, .plots > div { margin: 0; min-width: 0 }
        .manhattan { grid-column: 1 / -1 }
        .plot { height: 250px; padding: 10px 16px 50px 62px }
        svg { overflow: visible }
        .plot > svg { display: block; width: 100%; height: 100% }
        text { font-size: 12px; fill: #39434d; text-anchor: middle }
        text.y { text-anchor: end }
        text.title { font-size: 13px }
        text.name { font-size: 11px; fill: #1d2329; stroke: #fff; stroke-width: 3; paint-order: stroke }
        text.start { text-anchor: start } text.end { text-anchor: end }
        .manhattan .plot { padding-top: 18px }
        path { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round;
          vector-effect: non-scaling-stroke }
        .grid { color: #e9edf0; stroke-width: 1 }
        .frame { color: #7b8691; stroke-width: 1 }
        .guide { color: #1d2329; stroke-width: 1.2; stroke-dasharray: 5 4 }
        .dots { stroke-width: 4.5; stroke-linecap: round }
        .large { stroke-width: 8 }
        .faint { opacity: .6 }
        .layer0 { stroke-width: 3.5 } .layer1 { stroke-width: 5.5 } .layer2 { stroke-width: 8 }
        .layer3 { stroke-width: 10 } .layer4 { stroke-width: 12 } .layer5 { stroke-width: 14 }
        .layer6 { stroke-width: 16 }
        .cutoff { stroke-width: 1.4; filter: drop-shadow(0 0 1px #fff) drop-shadow(0 0 0 #fff) }
        .bars { fill: #56b4e9; stroke: #fff; stroke-width: 1 }
        .band { color: #d9e0e7; fill: currentColor; stroke-width: 1 }
        .legend .band { stroke-width: 9 }
        .odd { color: #434e5a } .even { color: #8e9dad }
        .colour0 { color: #0072b2 } .colour1 { color: #d55e00 } .colour2 { color: #009e73 }
        .colour3 { color: #cc79a7 } .colour4 { color: #e69f00 } .colour5 { color: #56b4e9 }
        .dash1 { stroke-dasharray: 9 4 } .dash2 { stroke-dasharray: 2 3 }
        .legend { display: flex; flex-wrap: wrap; gap: 0 16px; margin: 0 0 3px; padding: 0; list-style: none;
          font-size: 13px }
        .legend svg { width: 22px; height: 10px; margin-right: 5px }
        @media (max-width: 760px) {
          body { padding: 12px }
          .plots { grid-template-columns: 1fr }
          .minor { display: none }
          .manhattan .dots:not(.large) { stroke-width: 3 }
        }
        """;

    public static string Colour(int method) => $"colour{method % Colours}";
}
