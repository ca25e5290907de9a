import { Failure } from "../../util/failure.js";
import { send } from "../api.js";
import { useSession } from "../session.js";
import { Ask, entered } from "../ui/dialog.js";
import { Card, Page } from "../ui/layout.js";

async function changePassword(user: string, form: FormData) {
  const password = entered(form, "new");
  if (password !== entered(form, "again")) throw new Failure(422, "The two new passwords differ");
  await send("PUT", "/session/password", {
    body: { current_password: entered(form, "current"), new_password: password },
  });
  // The change has ended every login of this user.
  await send("POST", "/session", { body: { user, password } });
  return { message: "Your password was changed" };
}

export function AccountPage() {
  const { user, login_server: server } = useSession();
  return (
    <Page title="Your account" lead={`You are logged in as ${user}.`}>
      <Card>
        {server ? (
          <p>Your password is kept by the login server {server}. Change it there.</p>
        ) : (
          <Ask verb="Change password" question="Change your password?" act={(form) => changePassword(user, form)}>
            <p>This ends your logins everywhere else.</p>
            <label>
              Current password
              <input name="current" type="password" autocomplete="current-password" required />
            </label>
            <label>
              New password
              <input name="new" type="password" autocomplete="new-password" required />
            </label>
            <label>
              New password again
              <input name="again" type="password" autocomplete="new-password" required />
            </label>
          </Ask>
        )}
      </Card>
    </Page>
  );
}
