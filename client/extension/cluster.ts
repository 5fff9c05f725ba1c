import * as vscode from 'vscode';
import {
  type ClusterAddress,
  describeAddress,
  InvalidAddressError,
  passwordOfEnvironment,
  readAddress,
} from '../../core/engine/cluster/address';
import { showError, showInformation } from './messages';

const SETTING = 'benders.cluster';

/** The cluster of the user's own settings, with its password. A workspace's value is never read: a cloned repository could send a model anywhere. */
export class ClusterSettings {
  constructor(private readonly secrets: vscode.SecretStorage) {}

  /** Nothing if none is set. An address that is wrong is reported, and the solve stays on this machine. */
  async read(): Promise<ClusterAddress | undefined> {
    const address = addressOfSetting();
    if (address === undefined) return undefined;
    const password = (await this.secrets.get(keyOf(address))) ?? passwordOfEnvironment();
    return { ...address, password };
  }

  async askForPassword(): Promise<void> {
    const address = addressOfSetting();
    if (address === undefined)
      return void offerSetting(showInformation, `First give the cluster's address in ${SETTING}.`);
    const password = await vscode.window.showInputBox({
      title: `Password of ${describeAddress(address)}`,
      prompt:
        'It is kept in the secret storage, for this address alone. Leave it empty to remove it.',
      password: true,
      ignoreFocusOut: true,
    });
    if (password === '') await this.secrets.delete(keyOf(address));
    else if (password !== undefined) await this.secrets.store(keyOf(address), password);
  }
}

function addressOfSetting(): ClusterAddress | undefined {
  const text = vscode.workspace.getConfiguration().inspect(SETTING)?.globalValue;
  if (typeof text !== 'string' || text.trim() === '') return undefined;
  try {
    return readAddress(text.trim());
  } catch (error) {
    if (!(error instanceof InvalidAddressError)) throw error;
    const hint = 'The command "Set the Cluster\'s Password" stores a password.';
    void offerSetting(
      showError,
      `No cluster is used: the setting ${SETTING} ${error.message}. ${hint}`,
    );
    return undefined;
  }
}

async function offerSetting(show: typeof showError, message: string): Promise<void> {
  if (await show(message, 'Open Setting'))
    await vscode.commands.executeCommand('workbench.action.openSettings', SETTING);
}

function keyOf(address: ClusterAddress): string {
  return `cluster ${address.username ?? ''} ${describeAddress(address)}`;
}
