"""A user writes a plant in an editor, mistakes included. SCHED names another launcher."""

import asyncio
import os
import pathlib
import shlex
import urllib.parse
import urllib.request

import pytest
import pytest_lsp
from lsprotocol import types

LAUNCHER = pathlib.Path(__file__).resolve().parents[2] / "sched"
COMMAND = shlex.split(os.environ["SCHED"]) if "SCHED" in os.environ else [str(LAUNCHER)]
PATIENCE = 120

PUMP = """component Pump(capacity : MW) {
  /// What the motor draws.
  var load : MW in [0, capacity]
}
"""
SITE = """use "pump.sched"\r
time 2 h step 1 h\r
series price : EUR/MWh = [30, 10] // 😀\r
part pump = Pump(capacity = 2 MW)\r
let energy = integral(pump.load)\r
require energy >= 3 MWh\r
minimize cost : EUR = integral(prise * pump.load)\r
"""


@pytest_lsp.fixture(
    params=["neovim", "visual_studio_code"],
    config=pytest_lsp.ClientServerConfig(server_command=[*COMMAND, "lsp"]),
)
async def client(request, lsp_client: pytest_lsp.LanguageClient):
    # Editors answer these requests, but the test client leaves them to us.
    for method in (types.CLIENT_REGISTER_CAPABILITY, types.WORKSPACE_CODE_LENS_REFRESH):
        lsp_client.feature(method)(lambda _params: None)
    capabilities = pytest_lsp.client_capabilities(request.param)
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


class Buffer:
    def __init__(self, client, path):
        self.client = client
        self.uri = path.as_uri()
        self.id = types.TextDocumentIdentifier(self.uri)
        self.version = 1

    async def open(self, text):
        item = types.TextDocumentItem(self.uri, "sched", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return await self.codes()

    async def edit(self, span, text):
        self.version += 1
        self.client.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri),
                [types.TextDocumentContentChangePartial(range=span, text=text)],
            )
        )
        return await self.codes()

    async def codes(self):
        """The server answers in order, so by any answer its messages are up to date."""
        await self.ask(types.TEXT_DOCUMENT_FOLDING_RANGE, types.FoldingRangeParams)
        return [message.code for message in self.client.diagnostics[self.uri]]

    async def ask(self, method, kind, **fields):
        params = kind(text_document=self.id, **fields)
        answer = self.client.protocol.send_request_async(method, params)
        return await asyncio.wait_for(answer, PATIENCE)

    async def solve(self):
        (lens,) = await self.ask(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensParams)
        params = types.ExecuteCommandParams(lens.command.command, lens.command.arguments)
        return await asyncio.wait_for(self.client.workspace_execute_command_async(params), PATIENCE)


def at(line, column):
    return types.Position(line, column)


def lines(first, last):
    return types.Range(at(first, 0), at(last + 1, 0))


@pytest.mark.asyncio
async def test_a_plant_is_written_mended_and_solved(client, tmp_path):
    folder = tmp_path / "größe 1"
    folder.mkdir()
    (folder / "pump.sched").write_text(PUMP)
    site = Buffer(client, folder / "site.sched")
    assert await site.open(SITE) == ["unknown-name"]

    (fix,) = await site.ask(
        types.TEXT_DOCUMENT_CODE_ACTION,
        types.CodeActionParams,
        range=lines(6, 6),
        context=types.CodeActionContext(client.diagnostics[site.uri]),
    )
    (edit,) = fix.edit.changes[site.uri]
    assert await site.edit(edit.range, edit.new_text) == []

    assert await site.edit(lines(7, 7), "require pump.") == ["syntax"]
    offered = await site.ask(
        types.TEXT_DOCUMENT_COMPLETION, types.CompletionParams, position=at(7, 13)
    )
    assert [item.label for item in offered] == ["capacity", "load"]
    assert await site.edit(lines(7, 7), "") == []

    load = at(4, 28)
    hover = await site.ask(types.TEXT_DOCUMENT_HOVER, types.HoverParams, position=load)
    assert "[0, 2] MW" in hover.contents.value and "What the motor draws." in hover.contents.value
    (place,) = await site.ask(types.TEXT_DOCUMENT_DEFINITION, types.DefinitionParams, position=load)
    assert path_of(place.uri) == folder / "pump.sched" and place.range.start == at(2, 6)
    renamed = await site.ask(
        types.TEXT_DOCUMENT_RENAME, types.RenameParams, position=load, new_name="power"
    )
    counts = {path_of(uri).name: len(edits) for uri, edits in renamed.changes.items()}
    assert counts == {"pump.sched": 1, "site.sched": 2}

    (hint,) = await site.ask(
        types.TEXT_DOCUMENT_INLAY_HINT, types.InlayHintParams, range=lines(0, 6)
    )
    assert (hint.label, hint.position) == (": MWh", at(4, 10))
    outline = await site.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, types.DocumentSymbolParams)
    assert [entry.name for entry in outline] == ["price", "pump", "energy", "cost"]
    signature = await site.ask(
        types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpParams, position=at(3, 17)
    )
    assert signature.signatures[0].label == "Pump(capacity : MW)"
    tokens = await site.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensParams)
    assert list(tokens.data[:3]) == [0, 0, 3]

    # 2 MWh at 10 EUR and 1 MWh at 30 EUR.
    assert (await site.solve()).startswith("optimal, cost 50 EUR")
    assert client.messages[-1].message.startswith("site.sched: optimal")

    await site.edit(lines(5, 5), "require energy >= 3 MWh and pump.load <= 1 MW\r\n")
    assert await site.solve() == "infeasible"
    assert "infeasible" in await site.codes()


def path_of(uri):
    return pathlib.Path(urllib.request.url2pathname(urllib.parse.urlparse(uri).path))
