import { connect } from 'node:net';
import { Log } from '@secprov/core';
import { ENDPOINT_MAPPER_PORT, mapEndpoint } from '../rpc/endpoint-mapper.js';
import { ENDPOINT_MAPPER, NETLOGON, type Syntax } from '../rpc/operation.js';
import { isFailure, RpcFailure } from '../rpc/rpc-failure.js';
import { Transport } from './transport.js';

interface Attempt {
  readonly transport: Transport;
  readonly address: string;
  readonly deadline: number;
}

/** The caller's signal ends a check long before this. */
const CHECK_LIMIT_MS = 10_000;

/** The TCP port on which a controller offers an interface. `fixed` is `netlogon.port`. */
export async function servicePort(
  attempt: Attempt,
  syntax: Syntax,
  fixed: number | undefined,
): Promise<number> {
  if (fixed !== undefined) {
    if (syntax === NETLOGON) return fixed;
    try {
      return await firstToBind(attempt, syntax, [fixed]);
    } catch (error) {
      // Samba can give NETLOGON a port that offers nothing else.
      if (!isFailure(error, 'unfit', 'rejected')) throw error;
    }
  }
  const [port, ...others] = await mappedPorts(attempt, syntax);
  return others.length === 0 ? port : firstToBind(attempt, syntax, [port, ...others]);
}

/**
 * Makes a check of whether NETLOGON can be reached at an address: at `port`, or else through the endpoint
 * mapper. It uses no account, and does not keep the process alive.
 */
export function netlogonCheck(port?: number) {
  return async (address: string, signal: AbortSignal, progress?: () => void): Promise<boolean> => {
    if (signal.aborted) return false;
    const transport = new Transport(connect, new Log(0), true);
    const attempt = { transport, address, deadline: performance.now() + CHECK_LIMIT_MS };
    const end = () => void transport.close();
    signal.addEventListener('abort', end);
    try {
      const ports = port === undefined ? await mappedPorts(attempt, NETLOGON) : [port];
      progress?.();
      await firstToBind(attempt, NETLOGON, ports);
      return true;
    } catch {
      return false;
    } finally {
      signal.removeEventListener('abort', end);
      end();
    }
  };
}

async function mappedPorts(attempt: Attempt, syntax: Syntax): Promise<[number, ...number[]]> {
  const { transport, address, deadline } = attempt;
  const connection = await transport.open(address, ENDPOINT_MAPPER_PORT, ENDPOINT_MAPPER, deadline);
  const { status, value } = await connection
    .call(mapEndpoint(syntax), deadline)
    .finally(() => connection.close());
  const [port, ...others] = value;
  if (status === 0 && port) return [port, ...others];
  throw new RpcFailure('unfit', 'the endpoint mapper knows no TCP port for the service');
}

/** With a static port, Windows lists a dynamic one too, which a firewall may drop in silence: all are tried at once. */
async function firstToBind(attempt: Attempt, syntax: Syntax, ports: readonly number[]): Promise<number> {
  const transport = attempt.transport.branch();
  const bind = (port: number) =>
    transport.open(attempt.address, port, syntax, attempt.deadline).then(() => port);
  try {
    return await Promise.any(ports.map(bind));
  } catch (error) {
    throw (error as AggregateError).errors[0];
  } finally {
    void transport.close();
  }
}
