"""Dispatch, mended where pygls would leave a request unanswered, leak, or raise a pop-up.

No other file may use a private name of pygls. A test says which of them has moved.
"""

import asyncio
import json
import logging
from concurrent.futures import Future
from enum import Enum
from functools import cache
from inspect import isgeneratorfunction
from typing import Any, NamedTuple, get_type_hints

from lsprotocol import types
from pygls import exceptions as errors
from pygls.protocol import LanguageServerProtocol

from mez.host.interface import Channel
from mez_server.lsp.inbox import END, UNREADABLE, Inbox

logger = logging.getLogger(__name__)

# With these gone, pygls holds no copy of a document, and cancelling reaches a command.
_REPLACED = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.WORKSPACE_EXECUTE_COMMAND,
)


class NothingToSay(Exception):
    """The request is answered with null."""


class Failed(errors.JsonRpcException):
    """The request cannot be met, for a reason that the editor shows to the user."""

    CODE = types.LSPErrorCodes.RequestFailed


class Json(NamedTuple):
    """A result that has been written out already."""

    text: str


class Protocol(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        for method in _REPLACED:
            del self.fm.builtin_features[method]
        # Slow, and we never pass on which field was wrong.
        self._converter.detailed_validation = False
        for kind in vars(types).values():
            if isinstance(kind, type) and issubclass(kind, Enum):
                self._converter.register_structure_hook(kind, _known_or_plain)
        self.inbox = Inbox()
        self.plain = self._converter.unstructure
        self.encode = json.JSONEncoder(
            separators=(",", ":"), check_circular=False, default=self._serialize_message
        ).encode

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown

    async def serve(self, channel: Channel) -> None:
        self._channel = channel
        self.set_writer(channel, include_headers=False)
        self.inbox.fill_from(channel)
        while (message := await self.inbox.take()) is not END:
            if isinstance(message, dict) and message.get("method") == types.EXIT:
                return
            self._dispatch(message)
            # An async handler must start on the text as it was when it was asked.
            await asyncio.sleep(0)

    def _dispatch(self, message: Any) -> None:
        match message:
            case {"method": str(method), "id": int(request) | str(request)}:
                self._request(request, method, message.get("params"))
            case {"method": str(method)}:
                self._notification(method, message.get("params"))
            case {"id": int(request) | str(request)} if message.keys() & {"result", "error"}:
                # A client that fails our request has nothing to tell us.
                if request in self._request_futures:
                    self._handle_response(request, message.get("result"))
            case {"id": int(request) | str(request)}:
                self._refuse(request, errors.JsonRpcInvalidRequest())
            case _ if message is UNREADABLE:
                self._refuse(None, errors.JsonRpcParseError())
            case {"error": _}:
                pass
            case _:
                self._refuse(None, errors.JsonRpcInvalidRequest())

    def _request(self, request: int | str, method: str, params: Any) -> None:
        try:
            if self._workspace is None and method != types.INITIALIZE:
                raise errors.JsonRpcServerNotInitialized
            if self._shutdown:
                raise errors.JsonRpcInvalidRequest("the server has been shut down")
            if self.inbox.has_cancellation(request):
                raise errors.JsonRpcRequestCancelled
            self._get_handler(method)
            structured = self._structured(method, params)
        except errors.JsonRpcException as error:
            self._refuse(request, error)
        else:
            self._handle_request(request, method, structured)

    def _notification(self, method: str, params: Any) -> None:
        if self._workspace is None or self._shutdown:
            return
        try:
            if method == types.CANCEL_REQUEST:
                # Editors cancel many requests whose answer is already on its way.
                if params["id"] in self._request_futures:
                    self._handle_cancel_notification(params["id"])
            elif isgeneratorfunction(handler := self._get_handler(method)):
                for inner, arguments, _ in handler(self._structured(method, params)):
                    inner(*arguments)
            else:
                handler(self._structured(method, params))
        except errors.JsonRpcMethodNotFound:
            pass
        except Exception:
            logger.exception("%s failed", method)

    def _structured(self, method: str, params: Any) -> Any:
        kind = self._params_type(method)
        try:
            return kind and self._converter.structure(params, kind)
        except Exception:
            message = f"the parameters of {method} are not a {kind.__name__}"
            raise errors.JsonRpcInvalidParams(message) from None

    @cache  # noqa: B019 (there is one protocol, and it lives as long as the process)
    def _params_type(self, method: str) -> Any:
        if method in types.METHOD_TO_TYPES:
            return types.METHOD_TO_TYPES[method][2]
        return get_type_hints(self._get_handler(method))["params"]

    def _send_handler_result(self, future: Future[Any], *, msg_id: int | str) -> None:
        self._request_futures.pop(msg_id, None)
        try:
            if future.cancelled():
                raise errors.JsonRpcRequestCancelled
            result = future.result()
            text = result.text if isinstance(result, Json) else self.encode(result)
        except NothingToSay:
            self._answer(msg_id, "result", "null")
        except errors.JsonRpcException as error:
            self._refuse(msg_id, error)
        except Exception as error:
            logger.exception("request %r failed", msg_id)
            self._refuse(msg_id, errors.JsonRpcInternalError(f"a fault in mez-lsp: {error!r}"))
        else:
            self._answer(msg_id, "result", text)

    def _refuse(self, request: int | str | None, error: errors.JsonRpcException) -> None:
        self._answer(request, "error", self.encode({"code": error.code, "message": error.message}))

    def _answer(self, request: int | str | None, key: str, text: str) -> None:
        self._write(f'{{"jsonrpc":"2.0","id":{self.encode(request)},"{key}":{text}}}')

    def notify(self, method: str, params: Any = None) -> None:
        self._write(self.encode({"jsonrpc": "2.0", "method": method, "params": params}))

    def _write(self, message: str) -> None:
        try:
            self._channel.write(message.encode())
        except OSError:
            self.inbox.close()


def _known_or_plain(value: object, kind: type[Enum]) -> object:
    """A newer client may send values that we do not know. Left plain, they match none of ours."""
    try:
        return kind(value)
    except ValueError:
        return value
