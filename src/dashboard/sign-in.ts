import { html, nothing, type TemplateResult } from 'lit';
import logo from './logo.svg';

export const brand = html`<span class="brand"><img src=${logo} alt="">Seenkit</span>`;

export function signInForm(refusal: string | undefined, signIn: (token: string) => void): TemplateResult {
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    signIn(String(new FormData(event.target as HTMLFormElement).get('token')).trim());
  }
  return html`
    <main class="sign-in">
      <form class="card" @submit=${onSubmit}>
        <h1>${brand}</h1>
        <label for="token">Admin token</label>
        <input id="token" name="token" type="password" autocomplete="current-password" required>
        ${refusal ? html`<p role="alert">${refusal}</p>` : nothing}
        <button type="submit" class="primary">Sign in</button>
        <p class="note">
          It is the value of <code>SEENKIT_ADMIN_TOKEN</code>, or else the text of <code>admin-token</code> in the
          collector’s data folder, which is <code>.seenkit</code> by default.
        </p>
      </form>
    </main>`;
}

export const deadLink = html`
  <main class="sign-in">
    <div class="card">
      ${brand}
      <h1>This link no longer works</h1>
      <p>It was revoked, has expired, or was not copied whole. Ask whoever sent it for a new one.</p>
    </div>
  </main>`;
