// The server renders the whole page. This script fetches it again every second and patches in what changed,
// so a restarted server needs no session to resume.
const refreshMs = 1000;
const patienceMs = 5000;
const byId = id => document.getElementById(id);
let paused = false;
let timer;
let latestRefresh = 0;

function request(path, options = {}) {
  const token = sessionStorage.getItem('fairts-token');
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  return fetch(path, { ...options, headers, cache: 'no-store', signal: AbortSignal.timeout(patienceMs) });
}

// Patching in place, not replacing, keeps focus, scroll positions and what was typed.
function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeName !== fresh.nodeName || old.id !== fresh.id) return old.replaceWith(fresh);
  if (old.nodeType !== Node.ELEMENT_NODE) return void (old.nodeValue = fresh.nodeValue);
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const olds = [...old.childNodes];
  const freshes = [...fresh.childNodes];
  freshes.forEach((child, i) => (i < olds.length ? patch(olds[i], child) : old.append(child)));
  olds.slice(freshes.length).forEach(child => child.remove());
}

function showConnection(state, label) {
  if (document.body.dataset.connection === state) return;
  document.body.dataset.connection = state;
  byId('connection').textContent = label;
  byId('lost-at').textContent = new Date().toLocaleTimeString();
  byId('live').inert = state === 'lost';
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++latestRefresh;
  try {
    const response = await request(`?minutes=${byId('minutes').value}`);
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (mine !== latestRefresh) return;
    for (const id of ['live', 'site']) patch(byId(id), page.getElementById(id));
    document.title = page.title;
    if (!response.ok) showConnection('signed-out', 'Signed out');
    else if (paused) showConnection('paused', 'Paused');
    else if (byId('unavailable')) showConnection('not-serving', 'Not serving');
    else showConnection('live', 'Live');
    if (!response.ok && sessionStorage.getItem('fairts-token')) {
      sessionStorage.removeItem('fairts-token');
      notify('That token may not view this site. Use a viewer or admin token.', true);
    }
    byId('sign-out').hidden = !sessionStorage.getItem('fairts-token');
  } catch {
    if (mine !== latestRefresh) return;
    showConnection('lost', 'Disconnected');
  }
  if (!document.hidden && document.body.dataset.connection !== 'paused') timer = setTimeout(refresh, refreshMs);
}

function notify(text, failed) {
  const notice = byId('notice');
  notice.textContent = text;
  notice.className = failed ? 'failed' : '';
  clearTimeout(notice.timer);
  notice.timer = setTimeout(() => (notice.textContent = ''), 8000);
}

function confirmed(question) {
  const dialog = byId('confirm');
  byId('question').textContent = question;
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }));
}

// Changes go through the admin API, which checks the role.
async function change(question, path, body, done) {
  if (!(await confirmed(question))) return;
  try {
    const response = await request(path, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
    notify(response.ok ? done : `Refused: ${(await response.json()).message}`, !response.ok);
  } catch {
    notify('The server did not answer. Check the policy history before trying again.', true);
  }
  refresh();
}

const actions = {
  use() {
    const name = byId('policy-choice').value;
    change(`Schedule this site with ${name}?`, 'v1/policies:use', { name }, `Now scheduling with ${name}.`);
  },
  rollback: ({ dataset: { version, policy } }) =>
    change(`Roll back to version ${version} (${policy})?`, 'v1/policies:rollback', { version: Number(version) }, `Rolled back to ${policy}.`),
  pause(button) {
    paused = !paused;
    button.textContent = paused ? 'Resume' : 'Pause';
    refresh();
  },
  theme() {
    const dark = (document.documentElement.dataset.theme ?? (matchMedia('(prefers-color-scheme: dark)').matches && 'dark')) === 'dark';
    localStorage.setItem('fairts-theme', (document.documentElement.dataset.theme = dark ? 'light' : 'dark'));
  },
  signOut() {
    sessionStorage.removeItem('fairts-token');
    refresh();
  },
};

// A chart carries one line of readings for each of its points; the pointer or the arrow keys pick one.
function showReading(chart, fraction) {
  const readings = chart.dataset.readings.split('\n');
  const box = chart.getBoundingClientRect();
  chart.fraction = Math.min(1, Math.max(0, fraction));
  const [probe, text] = [byId('probe'), byId('reading')];
  text.textContent = readings[Math.round(chart.fraction * (readings.length - 1))].replaceAll('\t', '\n');
  probe.hidden = false;
  probe.classList.toggle('flipped', chart.fraction > 0.5);
  Object.assign(probe.style, { left: `${scrollX + box.left + chart.fraction * box.width}px`, top: `${scrollY + box.top}px`, height: `${box.height}px` });
}

document.addEventListener('pointermove', ({ target, clientX }) => {
  const chart = target.closest?.('[data-readings]');
  const box = chart?.getBoundingClientRect();
  if (chart) showReading(chart, (clientX - box.left) / box.width);
  else byId('probe').hidden = true;
});
document.addEventListener('keydown', ({ target, key }) => {
  const move = { ArrowLeft: -0.02, ArrowRight: 0.02 }[key];
  if (move && target.dataset?.readings) showReading(target, (target.fraction ?? 1) + move);
  else byId('probe').hidden = true;
});
document.addEventListener('click', ({ target }) => {
  const button = target.closest('[data-action]');
  if (button) actions[button.dataset.action](button);
});
document.addEventListener('submit', event => {
  if (event.target.id !== 'sign-in') return;
  event.preventDefault();
  sessionStorage.setItem('fairts-token', byId('token').value.trim());
  event.target.reset();
  refresh();
});
document.addEventListener('change', ({ target }) => target.id === 'minutes' && refresh());
document.addEventListener('visibilitychange', () => !document.hidden && !paused && refresh());
document.addEventListener('DOMContentLoaded', refresh);

if (localStorage.getItem('fairts-theme')) document.documentElement.dataset.theme = localStorage.getItem('fairts-theme');
