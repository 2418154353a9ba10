using System.Collections.Concurrent;
using PuppeteerSharp;

namespace FairTS.Dashboard.Tests;

/// <summary>An open dashboard. Closing it fails the test if its script threw, or if it asked another origin for anything.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => _faults.Enqueue(error.Message);
        page.Console += (_, line) =>
        {
            if (line.Message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
                _faults.Enqueue(line.Message.Text);
        };
    }

    public IPage Page { get; }

    public Task<string> Text(string selector) =>
        Page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector)?.innerText ?? ''", selector);

    public Task<string> Attribute(string selector, string name) =>
        Page.EvaluateFunctionAsync<string>("(selector, name) => document.querySelector(selector)?.getAttribute(name) ?? ''", selector, name);

    public Task<int> Count(string selector) => Page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    public Task Shows(string selector, string text) =>
        Wait.Until(async () => (await Text(selector)).Contains(text, StringComparison.Ordinal), $"{selector} shows {text}");

    public async Task Press(params string[] keys)
    {
        foreach (var key in keys)
            await Page.Keyboard.PressAsync(key);
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(_faults);
    }
}
