// Tries an installed odsl on the Node that runs this file, and writes what each step gave to results.json. It is a
// program of its own because under Wine only a Windows process can give the command pipes.
const { spawn, spawnSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { resolve } = require('node:path');
const { pathToFileURL } = require('node:url');

const program = resolve(process.argv[2]);

function odsl(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], { encoding: 'utf8' });
  return { status, stdout, stderr };
}

/** The codes of the diagnostics that the language server gives for a text. */
function diagnose(text) {
  const server = spawn(process.execPath, [program, 'lsp', '--stdio']);
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const uri = pathToFileURL('typed.odsl').href;
  send({
    id: 1,
    method: 'initialize',
    params: { processId: null, rootUri: pathToFileURL('.').href, capabilities: {} },
  });
  server.stdout.once('data', () => {
    send({ method: 'initialized', params: {} });
    send({ method: 'textDocument/didOpen', params: { textDocument: { uri, languageId: 'odsl', version: 1, text } } });
  });
  return new Promise((done) => {
    let received = '';
    server.on('close', (status) => done(`The server ended with ${status}`));
    server.stdout.on('data', (piece) => {
      const messages = (received += piece).split(/Content-Length: \d+\r\n\r\n/).filter((body) => body.endsWith('}}'));
      const published = messages.map((body) => JSON.parse(body).params).find((params) => params?.uri === uri);
      if (!published) return;
      done(published.diagnostics.map(({ code }) => code));
      server.stdin.end();
    });
  });
}

const results = {
  node: `${process.platform} ${process.version}`,
  first: odsl('run', 'readme.odsl'),
  second: odsl('run', 'readme.odsl'),
  save: odsl('run', 'save.odsl'),
  import: odsl('import', 'prices.csv', '--to', 'HUB:BID'),
  read: odsl('run', 'read.odsl'),
  check: odsl('check', 'wrong.odsl'),
};
diagnose('${data:"HUB:BID"}.add("2024-01-06", 1)').then((codes) =>
  writeFileSync('results.json', JSON.stringify({ ...results, codes })),
);
