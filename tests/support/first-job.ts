/**
 * What a newcomer does at a 3270, from the ISPF menu on: allocates a library, types a COBOL job,
 * submits it and reads its output. `terminal` has `type(text)`, `press(key)` and `sees(pattern)`.
 */
export async function writeAndRunFirstJob(terminal, name) {
  const enter = async (text, expected) => {
    await terminal.type(text);
    await terminal.press('Enter');
    if (expected) await terminal.sees(expected);
  };
  const tabThrough = async (...fields) => {
    for (let left = fields.length; left > 0; left--) await terminal.press('Tab');
  };
  const command = async (text, expected) => {
    await terminal.press('Home');
    await enter(text, expected);
  };

  await terminal.sees(/ISPF Primary Option Menu/);
  await enter('3.2', /Data Set Utility/);
  await terminal.type('a');
  await tabThrough('Project', 'Group', 'Type', 'Name');
  await enter(name, /Allocate New Data Set/);
  await enter('', /Data set allocated/);

  await command('=2', /Edit Entry Panel/);
  await terminal.press('EraseEOF');
  await enter(`${name}(hello)`, /New member/);
  // Each new line starts under the one before.
  for (const line of [
    `//${name} job`,
    '//run exec igywclg',
    '//cobol.sysin dd *',
    '       identification division.',
    'program-id. hello.',
    'procedure division.',
    "    display 'hello ' '[world]'",
    'goback.',
  ]) {
    await enter(line);
  }
  await command('sub', new RegExp(`JOB ${name}\\(JOB\\d+\\) SUBMITTED`, 'i'));

  await command('=s.st', /SDSF STATUS/);
  await command(`prefix ${name}`, new RegExp(`PREFIX=${name}`, 'i'));
  await terminal.sees(/PRINT +A +CC 0000/, () => terminal.press('Enter'));
  await tabThrough('Scroll', 'NP');
  await enter('s', /SDSF OUTPUT/);
  await terminal.press('Home');
  await terminal.type('m');
  await terminal.press('PF8');
  await terminal.sees(/^ +HELLO \[WORLD\]/m);
}

/** Waits until `screen()` matches. `nudge` is called between looks, as to refresh a list. */
export async function untilScreenShows(screen, pattern, nudge) {
  const deadline = Date.now() + 60_000;
  for (let text = await screen(); !pattern.test(text); text = await screen()) {
    if (Date.now() > deadline) throw new Error(`Expected ${pattern}, but saw:\n${text}`);
    await new Promise((resolve) => setTimeout(resolve, nudge ? 200 : 20));
    await nudge?.();
  }
}
